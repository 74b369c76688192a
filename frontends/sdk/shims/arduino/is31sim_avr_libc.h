// The functions of avr-libc's <stdlib.h> that the host's C library lacks, such as itoa. This header
// also replaces the host's rand() and random() with avr-libc's, so that a sketch gets the same
// numbers as on an Uno.
#ifndef IS31SIM_ARDUINO_IS31SIM_AVR_LIBC_H
#define IS31SIM_ARDUINO_IS31SIM_AVR_LIBC_H

#include <stdlib.h>

#include "is31sim_arduino.h"

#ifdef __cplusplus
extern "C" {
#endif

// These conversions treat a long as 32 bits. On the Uno's core, they treat an int as 16 bits.
char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char places, char *text);

extern uint32_t is31sim_arduino_rand_state, is31sim_arduino_random_state;

// The random-number functions are weak definitions in this header, not in the library, so that they
// replace the host's only in a program that includes Arduino.h.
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
