// Small arithmetic helpers for 64-bit times and counts.
#ifndef MODEL_ARITHMETIC_H
#define MODEL_ARITHMETIC_H

#include <stdint.h>

// The time of, or the wait for, an event that will not happen. It is larger than any real time.
#define NEVER UINT64_MAX

static inline uint64_t min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t greatest_common_divisor(uint64_t a, uint64_t b) {
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

#endif
