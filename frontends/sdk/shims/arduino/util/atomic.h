// avr-libc's <util/atomic.h>: ATOMIC_BLOCK, which runs a block of code with interrupts disabled.
#ifndef IS31SIM_ARDUINO_UTIL_ATOMIC_H
#define IS31SIM_ARDUINO_UTIL_ATOMIC_H

#include "../avr/interrupt.h"

// The arguments for ATOMIC_BLOCK. Each is true if interrupts are to be enabled when the block is
// left, whether that is at its end or by a return, break or goto.
#define ATOMIC_RESTORESTATE ((SREG & _BV(SREG_I)) != 0)
#define ATOMIC_FORCEON true

static inline void is31sim_arduino_leave_block(const bool *allowed) {
    is31sim_shim_allow_interrupts(*allowed);
}

#define ATOMIC_BLOCK(after)                                                                        \
    for (bool is31sim_after                                                                        \
         __attribute__((unused, cleanup(is31sim_arduino_leave_block))) = (after),                  \
                                is31sim_once = (is31sim_shim_allow_interrupts(false), true);       \
         is31sim_once; is31sim_once = false)

#endif
