// avr-libc's <util/delay.h>. Its delays advance simulated time.
#ifndef IS31SIM_ARDUINO_UTIL_DELAY_H
#define IS31SIM_ARDUINO_UTIL_DELAY_H

#include <is31sim_shim.h>

// NOLINTBEGIN(bugprone-reserved-identifier)
#define _delay_ms(ms) is31sim_shim_wait((uint64_t)((ms)*1e6))
#define _delay_us(us) is31sim_shim_wait((uint64_t)((us)*1e3))
// NOLINTEND(bugprone-reserved-identifier)

#endif
