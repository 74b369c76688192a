// avr-libc's <avr/interrupt.h>: sei() and cli(), and an ISR macro that rejects interrupt vectors.
#ifndef IS31SIM_ARDUINO_AVR_INTERRUPT_H
#define IS31SIM_ARDUINO_AVR_INTERRUPT_H

#include "io.h"

#ifdef __cplusplus
// The macros only rename the calls, and the functions are templates, so that a sketch can define
// its own sei() or cli() without a clash.
#define sei(...) is31sim_sei(__VA_ARGS__)
#define cli(...) is31sim_cli(__VA_ARGS__)

extern "C++" {
template <typename = void> void is31sim_sei() {
    is31sim_shim_allow_interrupts(true);
}

template <typename = void> void is31sim_cli() {
    is31sim_shim_allow_interrupts(false);
}
}
#else
#define sei() is31sim_shim_allow_interrupts(true)
#define cli() is31sim_shim_allow_interrupts(false)
#endif

// ISR(vector) is made a compile error, because otherwise it would compile as a function that is
// never called. `ISR()` and `ISR(void)` name no vector, so they must be the sketch's own function,
// and are left unchanged.
//
// To tell the cases apart, the argument is pasted onto IS31SIM_NO_VECTOR_. Only an empty argument
// or `void` forms the name of a macro. That macro's comma puts IS31SIM_OWN_ISR in second place,
// where IS31SIM_SECOND picks it instead of IS31SIM_REFUSED_ISR.
#define ISR(...) IS31SIM_CHOOSE_ISR(__VA_ARGS__, ~)(__VA_ARGS__)
#define IS31SIM_CHOOSE_ISR(vector, ...)                                                            \
    IS31SIM_SECOND_OF(IS31SIM_NO_VECTOR_##vector, IS31SIM_REFUSED_ISR, ~)
#define IS31SIM_NO_VECTOR_ ~, IS31SIM_OWN_ISR
#define IS31SIM_NO_VECTOR_void ~, IS31SIM_OWN_ISR
#define IS31SIM_SECOND_OF(...) IS31SIM_SECOND(__VA_ARGS__)
#define IS31SIM_SECOND(first, second, ...) second
#define IS31SIM_OWN_ISR(nothing) ISR(nothing)
#define IS31SIM_REFUSED_ISR(vector, ...)                                                           \
    _Pragma("GCC error \"the shim has no ISR(vector); use attachInterrupt or is31sim avr\"") void  \
    vector(void)

#endif
