#ifndef IS31SIM_ARDUINO_AVR_INTERRUPT_H
#define IS31SIM_ARDUINO_AVR_INTERRUPT_H

#include "io.h"

#define sei() is31sim_shim_allow_interrupts(true)
#define cli() is31sim_shim_allow_interrupts(false)

// It would otherwise compile, as a function that nothing calls.
#define ISR(vector, ...)                                                                           \
    _Pragma("GCC error \"the shim has no ISR; use attachInterrupt, or is31sim avr\"") void vector( \
        void)

#endif
