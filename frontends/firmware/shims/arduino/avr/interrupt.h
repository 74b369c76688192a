#ifndef IS31SIM_ARDUINO_AVR_INTERRUPT_H
#define IS31SIM_ARDUINO_AVR_INTERRUPT_H

#include "io.h"

#ifdef __cplusplus
// The macros only rename, and the functions are templates, so that a sketch can define its own.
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

// A handler for a vector is refused, as it would compile as a function that nothing calls. `ISR()`
// and `ISR(void)` name no vector: they are a sketch's own function, and are left as they are. Only
// those two paste to a macro, whose comma moves IS31SIM_OWN_ISR into second place.
#define ISR(...) IS31SIM_CHOOSE_ISR(__VA_ARGS__, ~)(__VA_ARGS__)
#define IS31SIM_CHOOSE_ISR(vector, ...)                                                            \
    IS31SIM_SECOND_OF(IS31SIM_NO_VECTOR_##vector, IS31SIM_REFUSED_ISR, ~)
#define IS31SIM_NO_VECTOR_ ~, IS31SIM_OWN_ISR
#define IS31SIM_NO_VECTOR_void ~, IS31SIM_OWN_ISR
#define IS31SIM_SECOND_OF(...) IS31SIM_SECOND(__VA_ARGS__)
#define IS31SIM_SECOND(first, second, ...) second
#define IS31SIM_OWN_ISR(nothing) ISR(nothing)
#define IS31SIM_REFUSED_ISR(vector, ...)                                                           \
    _Pragma("GCC error \"the shim has no ISR; use attachInterrupt, or is31sim avr\"") void vector( \
        void)

#endif
