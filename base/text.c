#include "base/text.h"

#include <string.h>
#include <strings.h>

#include "base/time_units.h"

text_t text_of(const char *string) {
    return (text_t){string, strlen(string)};
}

text_t text_split(text_t *rest, char separator) {
    const char *found = memchr(rest->at, separator, rest->length);
    const text_t before = {rest->at, found != NULL ? (size_t)(found - rest->at) : rest->length};
    *rest = text_after(*rest, before.length + (found != NULL));
    return before;
}

// Returns the length of the first line. The search for CR and LF goes one block at a time, so that
// a file with only one kind of line ending is not searched to its end for the other kind.
static size_t line_length(text_t text) {
    enum { BLOCK = 256 };
    for (size_t start = 0; start < text.length; start += BLOCK) {
        const char *block = text.at + start;
        const size_t size = text.length - start < BLOCK ? text.length - start : BLOCK;
        const char *lf = memchr(block, '\n', size);
        const char *cr = memchr(block, '\r', lf != NULL ? (size_t)(lf - block) : size);
        if (cr != NULL || lf != NULL) {
            return (size_t)((cr != NULL ? cr : lf) - text.at);
        }
    }
    return text.length;
}

text_t text_line(text_t *rest) {
    const text_t line = {rest->at, line_length(*rest)};
    *rest = text_after(*rest, line.length);
    const bool crlf = rest->length >= 2 && memcmp(rest->at, "\r\n", 2) == 0;
    *rest = text_after(*rest, crlf ? 2 : rest->length > 0);
    return line;
}

text_t text_trim(text_t text) {
    while (text.length > 0 && is_blank(text.at[0])) {
        text = text_after(text, 1);
    }
    while (text.length > 0 && is_blank(text.at[text.length - 1])) {
        text.length--;
    }
    return text;
}

// Returns the length of the ANSI colour sequence at the start of the text, or 0 if there is none.
static size_t colour_length(text_t text) {
    size_t length = 2;
    while (length < text.length && (digit_of(text.at[length]) < 10 || text.at[length] == ';')) {
        length++;
    }
    return text_starts(text, "\x1B[") && length < text.length && text.at[length] == 'm' ? length + 1
                                                                                        : 0;
}

static bool is_plain(const char *text, size_t length) {
    unsigned char odd = 0;
    for (size_t i = 0; i < length; i++) {
        odd |= (unsigned char)((unsigned char)text[i] | (text[i] == '`' || text[i] == '\x1B') << 7);
    }
    return odd < 0x80;
}

text_t text_tidy(char *text, size_t length) {
    static const char NO_BREAK_SPACE[] = "\xC2\xA0";
    static const char MINUS[] = "\xE2\x88\x92";
    if (is_plain(text, length)) {
        return (text_t){text, length};
    }
    size_t kept = 0;
    for (size_t at = 0; at < length;) {
        text_t rest = {text + at, length - at};
        if (text[at] == NO_BREAK_SPACE[0] && text_starts(rest, NO_BREAK_SPACE)) {
            text[kept++] = ' ';
            at += strlen(NO_BREAK_SPACE);
        } else if (text[at] == MINUS[0] && text_starts(rest, MINUS)) {
            text[kept++] = '-';
            at += strlen(MINUS);
        } else if (text[at] == '`' && (kept == 0 || text[kept - 1] == '\n') &&
                   text_starts(rest, "```")) {
            at += text_line(&rest).length;
        } else if (text[at] == '\x1B' && colour_length(rest) > 0) {
            at += colour_length(rest);
        } else {
            text[kept++] = text[at++];
        }
    }
    return (text_t){text, kept};
}

bool text_starts(text_t text, const char *start) {
    const size_t length = strlen(start);
    return text.length >= length && strncasecmp(text.at, start, length) == 0;
}

bool text_is(text_t text, const char *word) {
    return text.length == strlen(word) && text_starts(text, word);
}

bool text_ends(text_t text, const char *end) {
    const size_t length = strlen(end);
    return text.length >= length && text_is(text_after(text, text.length - length), end);
}

text_t text_split_at(text_t *rest, const char *separator) {
    const text_t whole = *rest;
    for (; rest->length > 0; *rest = text_after(*rest, 1)) {
        if ((rest->at[0] | 0x20) == (separator[0] | 0x20) && text_starts(*rest, separator)) {
            const text_t before = {whole.at, whole.length - rest->length};
            *rest = text_after(*rest, strlen(separator));
            return before;
        }
    }
    return whole;
}

bool text_has(text_t text, const char *part) {
    text_t rest = text;
    return text_split_at(&rest, part).length < text.length;
}

bool is_any_of(text_t word, const char *words) {
    text_t rest = text_of(words);
    for (text_t one = text_word(&rest); one.length > 0; one = text_word(&rest)) {
        if (one.length == word.length && memcmp(one.at, word.at, word.length) == 0) {
            return true;
        }
    }
    return false;
}

uint64_t text_hash(text_t text) {
    uint64_t hash = 1;
    for (size_t i = 0; i < text.length; i++) {
        hash = hash * 131 + (unsigned char)text.at[i];
    }
    return hash;
}

bool parse_key_place(text_t text, uint8_t *row, uint8_t *column) {
    uint64_t numbers[2] = {0};
    const bool valid = parse_digits(text_trim(text_split(&text, ',')), 10, &numbers[0]) &&
                       parse_digits(text_trim(text), 10, &numbers[1]);
    *row = (uint8_t)numbers[0];
    *column = (uint8_t)numbers[1];
    return valid && numbers[0] <= UINT8_MAX && numbers[1] <= UINT8_MAX;
}

bool parse_digits(text_t text, unsigned base, uint64_t *value) {
    uint64_t sum = 0;
    for (size_t i = 0; i < text.length; i++) {
        const unsigned digit = digit_of(text.at[i]);
        if (digit >= base || __builtin_mul_overflow(sum, base, &sum) ||
            __builtin_add_overflow(sum, digit, &sum)) {
            return false;
        }
    }
    *value = sum;
    return text.length > 0;
}

bool parse_number(text_t text, uint64_t max, uint64_t *value) {
    unsigned base = 10;
    if (text.length > 1 && (text.at[text.length - 1] | 0x20) == 'h') {
        base = 16;
        text.length--;
    } else if (text.length > 1 && text.at[0] == '0') {
        const int mark = text.at[1] | 0x20;
        base = mark == 'x' ? 16 : mark == 'b' ? 2 : 8;
        text = text_after(text, base == 8 ? 1 : 2);
    }
    return parse_digits(text, base, value) && *value <= max;
}

typedef struct {
    const char *name;
    uint64_t scale;
} quantity_unit_t;

static text_t leading_number(text_t text) {
    text_t number = {text.at, 0};
    while (number.length < text.length &&
           (digit_of(text.at[number.length]) < 10 || text.at[number.length] == '.' ||
            text.at[number.length] == ',')) {
        number.length++;
    }
    return number;
}

// Returns true if a number's comma is ambiguous. "1,5" clearly has a decimal comma, but "1,500"
// could also mean fifteen hundred.
static bool has_ambiguous_comma(text_t number) {
    const text_t whole = text_split(&number, ',');
    return whole.length >= 1 && whole.length <= 3 && whole.at[0] != '0' &&
           text_split(&number, ',').length == 3;
}

const char *comma_advice(text_t text) {
    while (text.length > 0 && digit_of(text.at[0]) >= 10) {
        text = text_after(text, 1);
    }
    return has_ambiguous_comma(leading_number(text))
               ? "; the comma could be a thousands separator or a decimal comma, so write the "
                 "number in the style of 1500 or 1.5"
               : "";
}

// Removes an exponent such as "e3" or "e-05" from the front of the text, and returns its value, or
// 0 if there is none. Scripts that generate traces often print numbers that way.
static int take_exponent(text_t *text) {
    enum { LARGEST = 18 };
    if (!text_starts(*text, "e")) {
        return 0;
    }
    const bool is_negative = text_starts(*text, "e-");
    const text_t rest = text_after(*text, is_negative || text_starts(*text, "e+") ? 2 : 1);
    const text_t digits = leading_number(rest);
    uint64_t exponent;
    if (!parse_digits(digits, 10, &exponent) || exponent > LARGEST) {
        return 0;
    }
    *text = text_after(rest, digits.length);
    return is_negative ? -(int)exponent : (int)exponent;
}

// Parses a decimal number followed by one of the `units`, using exact integer arithmetic. Digits
// that are too fine for the result to hold are dropped.
static bool parse_quantity(text_t text, const quantity_unit_t *units, uint64_t *value) {
    text_t number = leading_number(text);
    if (has_ambiguous_comma(number)) {
        return false;
    }
    text_t name = text_after(text, number.length);
    int exponent = take_exponent(&name);
    while (units->name != NULL && !text_is(text_trim(name), units->name)) {
        units++;
    }
    uint64_t place = units->scale;
    for (; exponent > 0 && place <= TIME_LIMIT_NS / 10; exponent--) {
        place *= 10;
    }
    for (; exponent < 0; exponent++) {
        place /= 10;
    }
    const text_t whole = text_split(&number, text_has(number, ",") ? ',' : '.');
    *value = 0;
    if (place == 0 || exponent > 0 || whole.length + number.length == 0 ||
        (whole.length > 0 && !parse_digits(whole, 10, value)) || *value > TIME_LIMIT_NS / place) {
        return false;
    }
    *value *= place;
    for (size_t i = 0; i < number.length; i++) {
        if (digit_of(number.at[i]) >= 10) {
            return false;
        }
        place /= 10;
        *value += place * digit_of(number.at[i]);
    }
    return *value <= TIME_LIMIT_NS;
}

bool parse_duration(text_t text, uint64_t *ns) {
    static const quantity_unit_t UNITS[] = {{"s", NS_PER_S},   {"ms", NS_PER_MS}, {"us", NS_PER_US},
                                            {"µs", NS_PER_US}, {"μs", NS_PER_US}, {"ns", 1},
                                            {NULL, 0}};
    *ns = 0;
    return text_is(text, "0") || parse_quantity(text, UNITS, ns);
}

bool parse_frequency(text_t text, uint64_t *hz) {
    static const quantity_unit_t UNITS[] = {
        {"", 1},          {"Hz", 1},         {"k", 1000},         {"kHz", 1000}, {"M", 1000000},
        {"MHz", 1000000}, {"G", 1000000000}, {"GHz", 1000000000}, {NULL, 0}};
    return parse_quantity(text, UNITS, hz) && *hz > 0;
}
