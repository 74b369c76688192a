// Parses a line of a trace that holds one transfer, in the message syntax of i2ctransfer, such as
// "w1@0x50 0xF1 r1".
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "traces/native/parser.h"

bool is_message(text_t word) {
    return word.length >= 2 && ((word.at[0] | 0x20) == 'w' || (word.at[0] | 0x20) == 'r') &&
           word.at[1] >= '0' && word.at[1] <= '9';
}

static bool is_fill(char suffix) {
    return suffix == '=' || suffix == '+' || suffix == '-' || suffix == 'p';
}

static uint8_t next_fill(uint8_t value, char suffix) {
    // This is i2ctransfer's pseudo-random sequence: 00h, 50h, B0h and so on.
    if (suffix == 'p') {
        const uint8_t mixed = (uint8_t)((value ^ 27) + 13);
        return (uint8_t)(mixed << 1 | mixed >> 7);
    }
    return (uint8_t)(value + (suffix == '+') - (suffix == '-'));
}

static bool starts_with_plain_byte(text_t text) {
    return text.length >= 5 && memcmp(text.at, " 0x", 3) == 0 &&
           (text.length == 5 || text.at[5] == ' ') &&
           (digit_of(text.at[3]) | digit_of(text.at[4])) < 16;
}

// A fast path for bytes written exactly as " 0x1F" and followed by a blank or the end of the line.
// Nearly every byte of a long trace has that form. Returns how many it took, up to `most`.
static unsigned take_plain_bytes(trace_parser_t *parser, unsigned most) {
    uint8_t bytes[256];
    text_t rest = parser->rest;
    unsigned count = 0;
    for (; count < most && count < sizeof bytes && starts_with_plain_byte(rest); count++) {
        bytes[count] = (uint8_t)(digit_of(rest.at[3]) << 4 | digit_of(rest.at[4]));
        rest = text_after(rest, 5);
    }
    parser->rest = rest;
    master_write_all(&parser->master, bytes, count);
    return count;
}

// Takes the next word of a transfer. Commas separate words too, because bytes that are pasted from
// source code have commas between them.
static text_t next_item(trace_parser_t *parser) {
    while (parser->rest.length > 0 && (is_blank(parser->rest.at[0]) || parser->rest.at[0] == ',')) {
        parser->rest = text_after(parser->rest, 1);
    }
    text_t rest = parser->rest;
    text_t word = text_word(&rest);
    word = text_split(&word, ',');
    parser->rest = text_after(parser->rest, word.length);
    return word;
}

// Parses a byte or an address. Hex without 0x, such as FE, is accepted because it can mean nothing
// else. Its author may then mean 10 as hex too, so a trace that has both forms is rejected. In a
// shell script FE is never accepted, because the real i2c-tools reject it.
static bool parse_value(trace_parser_t *parser, text_t word, uint64_t max, uint64_t *value) {
    uint64_t hex;
    const bool is_number = parse_number(word, max, value);
    if (word.length > 2 || parser->advice != NULL || !parse_digits(word, 16, &hex) || hex > max ||
        (is_number && hex == *value)) {
        return is_number;
    }
    uint32_t *first_line = is_number ? &parser->decimal_line : &parser->bare_hex_line;
    const uint32_t other_line = is_number ? parser->bare_hex_line : parser->decimal_line;
    *first_line = *first_line != 0 ? *first_line : parser->master.line;
    *value = is_number ? *value : hex;
    return other_line == 0 ||
           trace_fail(parser->master.trace, parser->master.line, parser_column(parser, word),
                      is_number ? "'%.*s' could be decimal or hex, because line %u has a hex "
                                  "number without 0x; put 0x before every hex number"
                                : "'%.*s' is hex without 0x, but line %u has a number that was "
                                  "read as decimal; put 0x before every hex number",
                      TEXT_ARGS(word), other_line);
}

// Removes a suffix such as ":nack" or ":cut" from a word, and returns what the suffix says about
// whether the byte was acknowledged. In a line of captured traffic, which begins with `seen`, a
// byte without a suffix was acknowledged.
static ack_t take_mark(const trace_parser_t *parser, text_t *word) {
    text_t mark = *word;
    const text_t bare = text_split(&mark, ':');
    const bool is_cut = parser->seen && text_is(mark, "cut");
    const bool is_unseen = parser->seen && text_is(mark, "?");
    if (!is_cut && !is_unseen && !text_is(mark, "nack")) {
        return parser->seen ? ACK_GIVEN : ACK_UNRECORDED;
    }
    *word = bare;
    return is_cut ? ACK_CUT_OFF : is_unseen ? ACK_UNRECORDED : ACK_REFUSED;
}

static void set_ack(const trace_parser_t *parser, byte_event_t *byte, ack_t ack) {
    byte->ack = ack;
    byte->injected = ack == ACK_REFUSED && !parser->seen;
}

static bool parse_data(trace_parser_t *parser, unsigned length) {
    for (unsigned done = 0; done < length; done++) {
        done += take_plain_bytes(parser, length - done);
        if (done == length) {
            break;
        }
        text_t word = next_item(parser);
        const ack_t ack = take_mark(parser, &word);
        const bool fills = word.length > 1 && is_fill(word.at[word.length - 1]);
        uint64_t number;
        if (!parse_value(parser, (text_t){word.at, word.length - fills}, UINT8_MAX, &number)) {
            char what[80];
            snprintf(what, sizeof what, "byte %u of %u (a number from 0 to 0xFF)", done + 1,
                     length);
            return parser_expected(parser, word, what);
        }
        uint8_t value = (uint8_t)number;
        set_ack(parser, master_write(&parser->master, value), ack);
        while (fills && ++done < length) {
            value = next_fill(value, word.at[word.length - 1]);
            master_write(&parser->master, value);
        }
    }
    return true;
}

static bool parse_seen_data(trace_parser_t *parser, bool read, unsigned length) {
    for (unsigned done = 0; done < length; done++) {
        text_t word = parser_word(parser);
        const ack_t ack = take_mark(parser, &word);
        uint8_t value;
        if (!parser_byte(parser, word, "a byte, optionally followed by :nack or :cut", &value)) {
            return false;
        }
        byte_event_t *byte =
            read ? master_read(&parser->master, false) : master_write(&parser->master, value);
        *byte = (byte_event_t){.ack = ack, .value = value, .captured = read};
    }
    return true;
}

static bool parse_message(trace_parser_t *parser, text_t word, size_t *bytes_in_line) {
    const ack_t ack = take_mark(parser, &word);
    text_t address = text_after(word, 1);
    const text_t length_text = text_split(&address, '@');
    uint64_t length;
    if (!parse_number(length_text, MAX_MESSAGE, &length) ||
        (*bytes_in_line += (size_t)length) > 2 * MAX_MESSAGE) {
        return parser_expected(
            parser, length_text,
            "a length of at most 65535 bytes (and at most 131070 bytes in the whole line)");
    }
    if (length_text.length + 1 < word.length || parser->address < 0) {
        uint64_t number;
        if (!parse_value(parser, address, 0x7F, &number)) {
            return parser_expected(parser, address.length > 0 ? address : word,
                                   "a 7-bit address after @, as in w2@0x50 (an 8-bit address, "
                                   "such as 0xA0, must be halved)");
        }
        parser->address = (int)number;
        if (!parser_check_bus(parser, word, (uint8_t)number)) {
            return false;
        }
    }
    const bool read = (word.at[0] | 0x20) == 'r';
    set_ack(parser, master_start(&parser->master, (uint8_t)parser->address, read), ack);
    parser->has_read = parser->has_read || read;
    if (parser->seen) {
        return parse_seen_data(parser, read, (unsigned)length);
    }
    for (unsigned done = 0; read && done < length; done++) {
        master_read(&parser->master, done + 1 == length);
    }
    return read || parse_data(parser, (unsigned)length);
}

// Records the current bus speed for the rule i2c-timing, if it is the fastest so far. A speed that
// the author typed is exact. The speed of captured traffic (a `seen` line) gets some tolerance,
// because it was calculated from the transfer's total duration. That calculation allows one bit
// time each for the START and the STOP, and the real ones may have been shorter.
static void note_speed(trace_parser_t *parser) {
    trace_info_t *info = trace_describe(parser->master.trace);
    bus_timing_t *timing = &info->timing;
    const uint64_t period_ns = (NS_PER_S - 1) / parser->master.clock.hz + 1;
    if (info->evidence.speed == BASIS_RECORDED && !parser->states_timing &&
        (timing->line[TIMING_PERIOD] == 0 || period_ns < timing->shortest_ns[TIMING_PERIOD])) {
        timing->shortest_ns[TIMING_PERIOD] = period_ns;
        timing->resolution_ns = parser->seen ? period_ns / 8 : 0;
        timing->line[TIMING_PERIOD] = parser->speed_line;
    }
    parser->speed_line = 0;
}

bool parse_transfer(trace_parser_t *parser, text_t first) {
    size_t bytes = 0;
    if (parser->speed_line != 0) {
        note_speed(parser);
    }
    first.length -= first.at[first.length - 1] == ',';
    for (text_t word = first; word.length > 0; word = next_item(parser)) {
        if (text_is(word, "nostop") && text_trim(parser->rest).length == 0) {
            return true;
        }
        if (!is_message(word)) {
            return parser_expected(parser, word,
                                   "another message or the end of the line (for more bytes, raise "
                                   "the length of the message, as from w2 to w3)");
        }
        if (!parse_message(parser, word, &bytes)) {
            return false;
        }
    }
    master_stop(&parser->master);
    return true;
}
