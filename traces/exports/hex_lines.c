// A log of writes, one a line, address first: "74 FD 0B".
#include "traces/master.h"

typedef struct {
    master_t master;
    unsigned address_bits;
} hex_lines_t;

// Words may be parted by commas too.
static text_t next_word(text_t *rest) {
    while (rest->length > 0 && (is_blank(rest->at[0]) || rest->at[0] == ',')) {
        *rest = text_after(*rest, 1);
    }
    text_t ahead = *rest;
    text_t word = text_word(&ahead);
    word = text_split(&word, ',');
    *rest = text_after(*rest, word.length);
    return word;
}

static bool parse_byte(text_t word, uint8_t *byte) {
    uint64_t value = 0;
    const text_t digits = text_after(word, text_starts(word, "0x") ? 2 : 0);
    const bool valid = digits.length <= 2 && parse_digits(digits, 16, &value);
    *byte = (uint8_t)value;
    return valid;
}

// Takes lines off the front until one has words, and gives that one without its comment.
static bool next_line(text_t *rest, text_t *words) {
    do {
        text_t line = text_line(rest);
        *words = text_trim(text_split(&line, '#'));
    } while (words->length == 0 && rest->length > 0);
    return words->length > 0;
}

static match_t match(text_t prefix) {
    text_t words;
    uint8_t byte;
    return next_line(&prefix, &words) && parse_byte(next_word(&words), &byte) &&
                   parse_byte(next_word(&words), &byte)
               ? MATCH_CERTAIN
               : MATCH_NONE;
}

// An address over 7Fh proves 8 bits, and an odd one 7, as every line is a write. So does one of
// the drivers' own addresses, for all that this program is for.
static unsigned find_address_bits(trace_t *trace) {
    text_t prefix = source_peek(trace_source(trace), 1);
    bool seven = false;
    text_t words;
    uint8_t address;
    while (next_line(&prefix, &words) && parse_byte(next_word(&words), &address)) {
        if (address > 0x7F) {
            return 8;
        }
        seven = seven || address % 2 == 1 || address >> 4 == 0x5 || address >> 2 == 0x74 >> 2;
    }
    if (!seven) {
        trace_warn(trace, 0, "the addresses are taken as 7-bit; if not, give --address-bits 8");
    }
    return 7;
}

static void open_log(trace_t *trace, void *state) {
    hex_lines_t *log = state;
    log->master = (master_t){.trace = trace, .hz = DEFAULT_BUS_HZ};
    const unsigned given = trace_options(trace)->address_bits;
    log->address_bits = given != 0 ? given : find_address_bits(trace);
}

static bool step(trace_t *trace, void *state) {
    hex_lines_t *log = state;
    text_t line;
    if (!source_line(trace_source(trace), &line)) {
        return false;
    }
    const char *start = line.at;
    log->master.line = source_line_number(trace_source(trace));
    text_t rest = text_split(&line, '#');
    for (text_t word = next_word(&rest); word.length > 0; word = next_word(&rest)) {
        const uint32_t column = (uint32_t)(word.at - start + 1);
        uint8_t byte;
        if (!parse_byte(word, &byte)) {
            return trace_fail(trace, log->master.line, column,
                              "expected a byte in hex, such as FD, but found '%.*s'",
                              TEXT_ARGS(word));
        }
        if (log->master.in_transfer) {
            master_write(&log->master, byte);
        } else if (log->address_bits == 8 ? byte % 2 == 0 : byte <= 0x7F) {
            master_start(&log->master, log->address_bits == 8 ? byte >> 1 : byte, false);
        } else {
            return trace_fail(trace, log->master.line, column,
                              "%02X is no %u-bit write address; see --address-bits", byte,
                              log->address_bits);
        }
    }
    if (log->master.in_transfer) {
        master_stop(&log->master);
    }
    return true;
}

const format_t HEX_LINES_FORMAT = {"hex lines", match, sizeof(hex_lines_t), open_log, step, NULL};
