// avr-libc's <avr/io.h>, with only the three AVR registers that LED drivers use: SREG, TWBR and
// TWSR. Using any other register is a compile error, because the shim does not simulate it.
// `is31sim avr` simulates them all.
#ifndef IS31SIM_ARDUINO_AVR_IO_H
#define IS31SIM_ARDUINO_AVR_IO_H

#include "../is31sim_arduino.h"

#ifdef IS31SIM_CORE_UNO
#define SREG is31sim_shim_sreg
#define SREG_I 7
#define TWBR is31sim_arduino_twbr
#define TWSR is31sim_arduino_twsr
#define TWPS0 0
#define TWPS1 1
#endif

// NOLINTBEGIN(bugprone-reserved-identifier)
#define _BV(number) (1 << (number))
#define _SFR_BYTE(name) (name)
// NOLINTEND(bugprone-reserved-identifier)
#define bit_is_set(value, number) ((value)&_BV(number))
#define bit_is_clear(value, number) (!bit_is_set(value, number))

#endif
