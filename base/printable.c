#include "base/printable.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

// Returns true if the UTF-8 character at `at` is one of Unicode's marks that change the direction
// of text, or is its line or paragraph separator.
static bool moves_text(const unsigned char *at, size_t length) {
    const unsigned code = length == 2 ? (at[0] & 0x1FU) << 6 | (at[1] & 0x3FU)
                          : length == 3
                              ? (at[0] & 0x0FU) << 12 | (at[1] & 0x3FU) << 6 | (at[2] & 0x3FU)
                              : 0;
    return code == 0x061C || code == 0x200E || code == 0x200F ||
           (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

// Returns the length in bytes of the UTF-8 character at `at`, or 0 if the character is malformed or
// is not safe to print.
static size_t printable_length(const unsigned char *at) {
    if (at[0] < 0x80) {
        return (at[0] >= ' ' && at[0] != 0x7F) || at[0] == '\n';
    }
    const size_t length = at[0] < 0xC2   ? 0
                          : at[0] < 0xE0 ? 2
                          : at[0] < 0xF0 ? 3
                          : at[0] < 0xF5 ? 4
                                         : 0;
    const unsigned lowest = at[0] == 0xC2 || at[0] == 0xE0 ? 0xA0 : at[0] == 0xF0 ? 0x90 : 0x80;
    const unsigned highest = at[0] == 0xED ? 0x9F : at[0] == 0xF4 ? 0x8F : 0xBF;
    for (size_t i = 1; i < length; i++) {
        if (i == 1 ? at[i] < lowest || at[i] > highest : (at[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return moves_text(at, length) ? 0 : length;
}

void make_printable(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at != '\0';) {
        const size_t length = printable_length(at);
        *at = length > 0 ? *at : '?';
        at += length > 0 ? length : 1;
    }
}

void make_printable_line(char *text) {
    for (char *at = strchr(text, '\n'); at != NULL; at = strchr(at, '\n')) {
        *at = '?';
    }
    make_printable(text);
}

printable_t printable_from_list(const char *format, va_list arguments) {
    printable_t result;
    vsnprintf(result.text, sizeof result.text, format, arguments);
    make_printable(result.text);
    return result;
}

printable_t printable(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const printable_t result = printable_from_list(format, arguments);
    va_end(arguments);
    return result;
}
