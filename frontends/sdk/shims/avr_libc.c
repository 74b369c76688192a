// The avr-libc functions that is31sim_avr_libc.h declares: random numbers, and conversions from
// numbers to text.
#include <stdio.h>
#include <string.h>

#include "frontends/sdk/shims/arduino/is31sim_avr_libc.h"
#include "frontends/sdk/shims/shim_parts.h"

enum { LARGEST_BASE = 36 };

uint32_t is31sim_arduino_rand_state = 1, is31sim_arduino_random_state = 1;

// Park and Miller's "minimal standard" generator, as in avr-libc. The state is treated as signed. A
// state of 0 is replaced with a fixed seed, because it would otherwise stay 0 for ever.
int32_t is31sim_arduino_random(uint32_t *state) {
    const int64_t before = *state != 0 ? (int32_t)*state : 123459876;
    const int64_t after = before * 16807 % INT32_MAX;
    *state = (uint32_t)(after < 0 ? after + INT32_MAX : after);
    return (int32_t)*state;
}

REPLACEABLE char *ultoa(unsigned long value, char *text, int base) {
    size_t count = 0;
    if (base >= 2 && base <= LARGEST_BASE) {
        for (uint32_t left = (uint32_t)value; left != 0 || count == 0; left /= (uint32_t)base) {
            memmove(text + 1, text, count++);
            text[0] = "0123456789abcdefghijklmnopqrstuvwxyz"[left % (uint32_t)base];
        }
    }
    text[count] = '\0';
    return text;
}

REPLACEABLE char *ltoa(long value, char *text, int base) {
    if (base != 10 || (int32_t)value >= 0) {
        return ultoa((unsigned long)value, text, base);
    }
    text[0] = '-';
    ultoa(0 - (unsigned long)value, text + 1, base);
    return text;
}

REPLACEABLE char *utoa(unsigned value, char *text, int base) {
    return ultoa(is31sim_arduino_core == IS31SIM_ARDUINO_UNO ? (uint16_t)value : value, text, base);
}

REPLACEABLE char *itoa(int value, char *text, int base) {
    const long narrow = is31sim_arduino_core == IS31SIM_ARDUINO_UNO ? (int16_t)value : value;
    return base == 10 ? ltoa(narrow, text, base) : utoa((unsigned)value, text, base);
}

// avr-libc rounds an exact half away from zero, but the host's sprintf rounds it to even. To match,
// we scale the value up by far less than a float's precision.
REPLACEABLE char *dtostrf(double value, signed char width, unsigned char places, char *text) {
    sprintf(text, "%*.*F", width, places, (double)(float)value * (1 + 1e-12));
    return text;
}
