// Converts a character to the value of its digit. The readers of traces, snapshots and QMK's C
// files share this function. The C library has no such function.
#ifndef BASE_DIGITS_H
#define BASE_DIGITS_H

#include <stdint.h>

// Returns the value of a hex digit, or 16 or more for any other character. It uses a table, because
// a branch on digit or letter would often be mispredicted.
static inline unsigned digit_of(char character) {
    static const uint8_t VALUE_PLUS_ONE[UINT8_MAX + 1] = {
        ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
        ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12,
        ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16, ['A'] = 11, ['B'] = 12,
        ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16};
    return VALUE_PLUS_ONE[(uint8_t)character] - 1U;
}

#endif
