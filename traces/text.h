// Pieces of text that are not NUL-terminated, and the numbers in them.
#ifndef TRACES_TEXT_H
#define TRACES_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *at;
    size_t length;
} text_t;

// For "%.*s", cut to a length that suits a message.
#define TEXT_ARGS(text) (int)((text).length < 40 ? (text).length : 40), (text).at

text_t text_of(const char *string);

static inline text_t text_after(text_t text, size_t count) {
    return (text_t){text.at + count, text.length - count};
}

static inline bool is_blank(char c) {
    return (unsigned char)c <= ' ' && (c == ' ' || (c >= '\t' && c <= '\r'));
}

// Takes the next blank-separated word off the front; it is empty at the end.
static inline text_t text_word(text_t *rest) {
    const char *at = rest->at;
    const char *end = at + rest->length;
    while (at < end && is_blank(*at)) {
        at++;
    }
    const char *start = at;
    while (at < end && !is_blank(*at)) {
        at++;
    }
    *rest = (text_t){at, (size_t)(end - at)};
    return (text_t){start, (size_t)(at - start)};
}

// Takes all before the first `separator`, or everything, off the front, and drops the separator.
text_t text_split(text_t *rest, char separator);

// The same for a separator of several characters, in any letter case.
text_t text_split_at(text_t *rest, const char *separator);

// The same for a line, whatever ends it.
text_t text_line(text_t *rest);

text_t text_trim(text_t text);

// Text pasted from a web page, a word processor or a terminal has their blanks, dashes, code fences
// and colours. This takes them out, in place, and gives what is left.
text_t text_tidy(char *text, size_t length);

// These ignore letter case.
bool text_is(text_t text, const char *word);
bool text_starts(text_t text, const char *start);
bool text_ends(text_t text, const char *end);
bool text_has(text_t text, const char *part);

// Whether the word is one of the blank-separated `words`, in the same letter case.
bool is_any_of(text_t word, const char *words);

// For telling a few names apart without keeping them.
uint64_t text_hash(text_t text);

// 16 or more for what is no digit. Digits and letters alternate at random, so it has no branch.
static inline unsigned digit_of(char character) {
    static const uint8_t VALUE_PLUS_ONE[UINT8_MAX + 1] = {
        ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
        ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12,
        ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16, ['A'] = 11, ['B'] = 12,
        ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16};
    return VALUE_PLUS_ONE[(uint8_t)character] - 1U;
}

bool parse_digits(text_t text, unsigned base, uint64_t *value);

// As C and i2ctransfer write them: 0x1F, 31, 037; also 0b11111, and 1Fh as in a datasheet.
bool parse_number(text_t text, uint64_t max, uint64_t *value);

// A row and a column of a keyboard's matrix: "4,9".
bool parse_key_place(text_t text, uint8_t *row, uint8_t *column);

// "1.5s", "1,5s", "10 ms", "20us", "7ns", "1e-3s", up to TIME_LIMIT_NS.
bool parse_duration(text_t text, uint64_t *ns);

// For the end of an error about a time or a frequency: what is wrong with "1,500ms", or else "".
const char *comma_advice(text_t text);

// "400k", "1M", "4 MHz", "100000"; never 0.
bool parse_frequency(text_t text, uint64_t *hz);

#endif
