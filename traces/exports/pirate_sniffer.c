#include "traces/exports/pirate_sniffer.h"

#include <string.h>

#include "base/arrays.h"
#include "base/digits.h"

typedef enum { MARK_END, MARK_START, MARK_STOP, MARK_BYTE, MARK_JUNK } sniffer_token_kind_t;

typedef struct {
    sniffer_token_kind_t kind;
    uint8_t value; // For an address, this is the whole byte, including the read/write bit.
    bool has_sign, acknowledged;
    // True for a byte written without brackets, such as "0xA0+", and followed by a blank or the
    // line's end. A line that has only such bytes may be the output of `sniff -r`.
    bool is_bare;
} sniffer_token_t;

// Parses one byte if the text starts with the given pattern, and returns whether it does. In the
// pattern, H stands for a hex digit, and ? for + or -.
static bool take_shape(text_t *text, const char *shape, sniffer_token_t *mark) {
    const size_t length = strlen(shape);
    sniffer_token_t found = {.kind = MARK_BYTE, .acknowledged = true};
    for (size_t i = 0; i < length; i++) {
        const char c = i < text->length ? text->at[i] : '\0';
        if (shape[i] == 'H' && digit_of(c) < 16) {
            found.value = (uint8_t)((unsigned)found.value << 4 | digit_of(c));
        } else if (shape[i] == '?' && (c == '+' || c == '-')) {
            found.has_sign = true;
            found.acknowledged = c == '+';
        } else if (shape[i] != c || c == 'H' || c == '?') {
            return false;
        }
    }
    const text_t rest = text_after(*text, length);
    const bool ends_word = rest.length == 0 || is_blank(rest.at[0]);
    if (shape[length - 1] == 'H' && !ends_word && rest.at[0] != ']' && rest.at[0] != '[') {
        return false;
    }
    if (shape[0] == 'W' || shape[0] == 'R') {
        found.value = (uint8_t)(found.value << 1 | (shape[0] == 'R'));
    }
    found.is_bare = ends_word && strchr(shape, '[') == NULL;
    *mark = found;
    *text = rest;
    return true;
}

static sniffer_token_t take_mark(text_t *text) {
    static const char *const SHAPES[] = {"[0xHH]?", "W[0xHH]?", "R[0xHH]?", "W[0xHH]", "R[0xHH]",
                                         "0x[HH?]", "0x[HH]",   "0xHH?",    "0xHH"};
    sniffer_token_t mark = {.kind = MARK_END};
    while (text->length > 0 && is_blank(text->at[0])) {
        *text = text_after(*text, 1);
    }
    if (text->length == 0) {
        return mark;
    }
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        if (text->at[0] == SHAPES[i][0] && take_shape(text, SHAPES[i], &mark)) {
            return mark;
        }
    }
    mark.kind = text->at[0] == '[' ? MARK_START : text->at[0] == ']' ? MARK_STOP : MARK_JUNK;
    *text = text_after(*text, 1);
    return mark;
}

// A transfer that the user typed, such as "[0xA0 0xFE]", must not count as sniffer output. It
// differs in having no + or - signs, and no blank after its opening bracket.
sniffed_t sniffed_kind(text_t line) {
    size_t counts[MARK_JUNK + 1] = {0};
    size_t bare = 0;
    bool has_sign = false;
    for (sniffer_token_t mark = take_mark(&line); mark.kind != MARK_END; mark = take_mark(&line)) {
        text_t after = line;
        const sniffer_token_t next = mark.kind == MARK_START ? take_mark(&after) : mark;
        if (mark.kind == MARK_START && next.kind == MARK_BYTE &&
            (next.has_sign || (is_blank(line.at[0]) && counts[MARK_JUNK] == 0))) {
            return SNIFFED_FRAMED;
        }
        counts[mark.kind]++;
        bare += mark.is_bare;
        has_sign = has_sign || mark.has_sign;
    }
    const size_t brackets = counts[MARK_START] + counts[MARK_STOP];
    if (counts[MARK_JUNK] > 0 || brackets + counts[MARK_BYTE] == 0 ||
        (counts[MARK_START] > 0 && bare > 0 && !has_sign)) {
        return SNIFFED_NOTHING;
    }
    if (brackets > 0 || bare < counts[MARK_BYTE]) {
        return SNIFFED_FRAGMENT;
    }
    return has_sign ? SNIFFED_RAW : SNIFFED_RAW_QUIET;
}

void play_sniffed(log_t *log, text_t line, bool *started) {
    for (sniffer_token_t mark = take_mark(&line); mark.kind != MARK_END; mark = take_mark(&line)) {
        if (mark.kind == MARK_BYTE && *started) {
            log_address_byte(log, mark.value);
        } else if (mark.kind == MARK_BYTE) {
            log_byte(log, mark.value);
        } else if (mark.kind == MARK_JUNK) {
            log_unread(log);
        } else if (mark.kind == MARK_STOP && (*started || !log->master.in_transfer)) {
            log_warn(log, "the sniffer lost bytes here; slow the bus down to 100 kHz or less, and "
                          "capture again");
            log_gap(log);
        } else if (mark.kind == MARK_STOP) {
            log_stop(log);
        }
        if (mark.kind == MARK_BYTE) {
            log_ack(log, mark.acknowledged);
        }
        *started = mark.kind == MARK_START || (*started && mark.kind == MARK_JUNK);
    }
}

// Returns true if the line's address was acknowledged but its last byte was not. That suggests a
// read, because a master never acknowledges the last byte that it reads, while a chip nearly always
// acknowledges a write.
static bool ends_like_a_read(text_t line) {
    sniffer_token_t last = take_mark(&line);
    const bool is_answered = last.acknowledged;
    for (sniffer_token_t mark = take_mark(&line); mark.kind == MARK_BYTE; mark = take_mark(&line)) {
        last = mark;
    }
    return is_answered && !last.acknowledged;
}

// Finds where a repeated START belongs in a line from `sniff -r`, which does not show STARTs. It
// looks for the address to appear again for a read, after at least one register byte. Returns the
// index of that second address byte, or 0 if there is none.
static size_t find_restart(text_t line, unsigned address_bits) {
    const uint8_t address = take_mark(&line).value;
    size_t index = 1;
    for (sniffer_token_t mark = take_mark(&line); mark.acknowledged;
         mark = take_mark(&line), index++) {
        const bool as_7_bits = address_bits != 8 && mark.value == address;
        const bool as_8_bits = address_bits != 7 && !(address & 1) && mark.value == address + 1;
        if (index > 1 && (as_7_bits || as_8_bits)) {
            return index;
        }
    }
    return 0;
}

static bool play_raw_address(log_t *log, uint8_t value, bool read, unsigned address_bits) {
    if (address_bits == 0) {
        return log_address(log, text_trim(log->line), value,
                           log->address_bits == 8 ? value & 1 : read);
    }
    log_address_byte(log, address_bits == 8 ? value : (uint8_t)(value << 1 | read));
    return true;
}

bool play_raw_sniffed(log_t *log, text_t line, unsigned address_bits) {
    const unsigned width = address_bits != 0 ? address_bits : log->address_bits;
    const bool has_read = ends_like_a_read(line);
    const size_t restart = has_read ? find_restart(line, width) : 0;
    if (!log->surveying && has_read && (restart > 0 || width == 7)) {
        trace_describe(log->trace)->evidence.message_ends = BASIS_APPROXIMATE;
        log_warn(
            log,
            "the sniffer's raw mode does not show where a read begins, so a read is inferred from "
            "the address and the final NACK; to avoid this guess, run `sniff` without -r");
    }
    size_t index = 0;
    for (sniffer_token_t mark = take_mark(&line); mark.kind == MARK_BYTE;
         mark = take_mark(&line), index++) {
        if (index > 0 && index != restart) {
            log_byte(log, mark.value);
        } else if (!play_raw_address(log, mark.value, has_read && index == restart, address_bits)) {
            return false;
        }
        log_ack(log, mark.acknowledged);
    }
    log_stop(log);
    return true;
}
