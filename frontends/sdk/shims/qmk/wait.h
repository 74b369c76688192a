// QMK's delay functions. They advance simulated time.
#ifndef IS31SIM_QMK_WAIT_H
#define IS31SIM_QMK_WAIT_H

#include <is31sim_shim.h>

#define wait_ms(ms) is31sim_shim_wait(IS31SIM_MS *(uint64_t)(ms))
#define wait_us(us) is31sim_shim_wait(IS31SIM_US *(uint64_t)(us))

#endif
