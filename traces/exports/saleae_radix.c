#include "traces/exports/saleae_radix.h"

#include "base/arrays.h"
#include "base/numbers.h"

static bool parse_character(text_t text, uint64_t *value) {
    static const struct {
        const char *name;
        char value;
    } NAMED[] = {{"' '", ' '}, {"\\t", '\t'}, {"\\r", '\r'}, {"\\n", '\n'}, {"COMMA", ','}};
    for (size_t i = 0; i < COUNT_OF(NAMED); i++) {
        if (text_is(text, NAMED[i].name)) {
            *value = (uint64_t)NAMED[i].value;
            return true;
        }
    }
    if (text.length == 1) {
        *value = (unsigned char)text.at[0];
        return true;
    }
    return text.length > 2 && text.at[0] == '\'' &&
           parse_digits((text_t){text.at + 1, text.length - 2}, 10, value);
}

static bool parse_binary(text_t text, uint64_t *value) {
    *value = 0;
    for (text_t group = text_word(&text); group.length > 0; group = text_word(&text)) {
        uint64_t bits;
        if (group.length > 8 || !parse_digits(group, 2, &bits)) {
            return false;
        }
        *value = *value << group.length | bits;
    }
    return true;
}

// Counts a byte as a sign that the file shows either numbers or ASCII characters. A single digit
// could be either, so it is not counted.
static void count_radix(log_survey_t *survey, text_t text) {
    uint64_t value;
    const bool is_decimal = parse_digits(text, 10, &value);
    if (text_starts(text, "0x") || text_starts(text, "0b") || (is_decimal && text.length > 1)) {
        survey->numbers++;
    } else if (!is_decimal && parse_character(text, &value)) {
        survey->characters++;
    }
}

bool saleae_is_in_other_radix(const log_t *log, text_t text) {
    uint64_t value;
    const bool is_decimal = parse_digits(text, 10, &value);
    return !log->surveying && (log->survey.ascii ? is_decimal && text.length > 1
                                                 : !is_decimal && parse_character(text, &value));
}

bool saleae_byte(log_t *log, text_t text, uint8_t *value) {
    enum { HEX_SUFFIX = 6 }; // The length of a suffix such as "(0x3C)".
    uint64_t number = 0;
    bool valid;
    if (log->surveying) {
        count_radix(&log->survey, text);
    }
    if (text.length > HEX_SUFFIX &&
        text_starts(text_after(text, text.length - HEX_SUFFIX), "(0x")) {
        valid = parse_digits((text_t){text.at + text.length - 3, 2}, 16, &number);
    } else if (text_starts(text, "0x")) {
        valid = parse_digits(text_after(text, 2), 16, &number);
    } else if (text_starts(text, "0b")) {
        valid = parse_binary(text_after(text, 2), &number);
    } else {
        valid = (!log->survey.ascii && parse_digits(text, 10, &number)) ||
                parse_character(text, &number);
    }
    *value = (uint8_t)number;
    return (valid && number <= UINT8_MAX) ||
           log_expected(log, text, "a byte in the same radix as the file's other bytes");
}

bool saleae_ack(log_t *log, text_t text, ack_t *ack) {
    *ack = text_is(text, "ACK")                            ? ACK_GIVEN
           : text_is(text, "NAK") || text_is(text, "NACK") ? ACK_REFUSED
                                                           : ACK_UNRECORDED;
    return *ack != ACK_UNRECORDED || text.length == 0 || text_starts(text, "Missing") ||
           log_expected(log, text, "ACK or NAK");
}
