// What avr-libc's <stdlib.h> has beyond a host's, and its random numbers in place of the host's.
#ifndef IS31SIM_ARDUINO_IS31SIM_AVR_LIBC_H
#define IS31SIM_ARDUINO_IS31SIM_AVR_LIBC_H

#include <stdlib.h>

#include "is31sim_arduino.h"

#ifdef __cplusplus
extern "C" {
#endif

// A long has 32 bits here, and on an Uno an int has 16.
char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char places, char *text);

extern uint32_t is31sim_arduino_rand_state, is31sim_arduino_random_state;

// These are defined here, and weakly, so that only a program that includes Arduino.h gets them.
#ifdef IS31SIM_CORE_UNO
#undef RAND_MAX
#define RAND_MAX 0x7FFF
#endif

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
__attribute__((weak)) int rand(void) {
    return is31sim_arduino_random(&is31sim_arduino_rand_state) & RAND_MAX;
}

__attribute__((weak)) void srand(unsigned seed) {
    is31sim_arduino_rand_state = (uint16_t)seed;
}

__attribute__((weak)) long random(void) {
    return is31sim_arduino_random(&is31sim_arduino_random_state);
}

__attribute__((weak)) void srandom(unsigned seed) {
    is31sim_arduino_random_state = seed;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

#ifdef __cplusplus
}
#endif

#endif
