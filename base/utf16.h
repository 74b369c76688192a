// Converts UTF-16 text, which many Windows tools save, to UTF-8. We do not use iconv, because
// Windows does not have it, and a small Linux system may lack its conversion modules.
#ifndef BASE_UTF16_H
#define BASE_UTF16_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t read, written; // The number of bytes taken from the input, and put in the output.
    bool is_damaged;      // The conversion stopped at a surrogate that is not part of a pair.
} utf16_result_t;

// Converts `count` bytes of UTF-16. If the input ends in the middle of a character, that character
// is left unread. `to` must have room for three bytes for every two bytes of input.
utf16_result_t utf16_to_utf8(const char *from, size_t count, bool is_big_endian, char *to);

#endif
