// A log of writes, one a line, address first: "74 FD 0B".
#include "traces/exports/log.h"

static bool read_line(log_t *log, text_t line) {
    text_t rest = text_split(&line, '#');
    const text_t first = log_hex_word(&rest);
    uint8_t address;
    const bool valid =
        first.length == 0 || (log_hex(log, first, &address) &&
                              log_address(log, first, address, false) && log_hex_bytes(log, rest));
    log_stop(log);
    return valid;
}

static bool is_byte(text_t word) {
    uint64_t value;
    word = text_after(word, text_starts(word, "0x") ? 2 : 0);
    return word.length == 2 && parse_digits(word, 16, &value);
}

static match_t match(text_t prefix) {
    while (prefix.length > 0) {
        text_t line = text_line(&prefix);
        line = text_split(&line, '#');
        const text_t first = log_hex_word(&line);
        if (first.length > 0) {
            return is_byte(first) && is_byte(log_hex_word(&line)) ? MATCH_CERTAIN : MATCH_NONE;
        }
    }
    return MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_EITHER};
    log_open(trace, state, sizeof(log_t), &FORMAT);
}

const format_t HEX_LINES_FORMAT = {.name = "hex lines",
                                   .match = match,
                                   .state_size = sizeof(log_t),
                                   .open = open_log,
                                   .step = log_step};
