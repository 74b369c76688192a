// Text copied from Saleae Logic 2's terminal view: "write to 0x3E ack data: 0x00 0x39".
#include "traces/exports/log.h"

static bool is_message(text_t line) {
    return text_starts(text_trim(line), "write to 0x") ||
           text_starts(text_trim(line), "read to 0x");
}

static bool read_line(log_t *log, text_t line) {
    if (!is_message(line)) {
        return true;
    }
    const bool read = text_is(text_word(&line), "read");
    text_word(&line);
    const text_t word = text_word(&line);
    uint8_t address;
    if (!log_hex(log, word, &address) || !log_address(log, word, address, read)) {
        return false;
    }
    log_ack(log, text_is(text_word(&line), "ack"));
    text_split(&line, ':');
    const bool valid = log_hex_bytes(log, line);
    log_stop(log);
    return valid;
}

static match_t match(text_t prefix) {
    while (prefix.length > 0) {
        if (is_message(text_line(&prefix))) {
            return MATCH_LIKELY;
        }
    }
    return MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_7_BIT};
    log_open(trace, state, sizeof(log_t), &FORMAT);
}

const format_t SALEAE_TERMINAL_FORMAT = {.name = "Saleae Logic 2 terminal text",
                                         .match = match,
                                         .state_size = sizeof(log_t),
                                         .open = open_log,
                                         .step = log_step};
