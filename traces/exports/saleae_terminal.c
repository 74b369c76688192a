// Reads text that was copied from the terminal view of Saleae Logic 2, such as "write to 0x3E ack
// data: 0x00 0x39".
#include "traces/exports/log.h"

// Returns the text before the first message on a line. A message may have been pasted directly
// after other text.
static text_t before_message(text_t text) {
    text_t rest = text;
    while (rest.length > 0 && !text_starts(rest, "write to 0x") &&
           !text_starts(rest, "read to 0x")) {
        rest = text_after(rest, 1);
    }
    return (text_t){text.at, text.length - rest.length};
}

static bool is_answer(text_t word) {
    return text_is(word, "ack") || text_is(word, "nak");
}

static bool read_message(log_t *log, text_t text) {
    const bool read = text_is(text_word(&text), "read");
    text_word(&text);
    const text_t word = text_word(&text);
    const text_t answer = text_word(&text);
    const text_t label = text_word(&text);
    uint8_t address;
    if (!is_answer(answer)) {
        return log_unread(log);
    }
    log_stop(log);
    if (label.length > 0 && !text_is(label, "data:")) {
        return log_expected(log, label, "'data:'");
    }
    if (!log_hex(log, word, &address) || !log_address(log, word, address, read)) {
        return false;
    }
    log_ack(log, text_is(answer, "ack"));
    return log_hex_bytes(log, text);
}

static bool is_only_bytes(text_t line) {
    uint8_t value;
    text_t word = log_hex_word(&line);
    while (text_starts(word, "0x") && is_hex_byte(word, &value)) {
        word = log_hex_word(&line);
    }
    return word.length == 0;
}

// A long message may wrap, so a line that has only bytes continues the current message.
static bool read_line(log_t *log, text_t line) {
    line = text_trim(line);
    if (is_only_bytes(line) && log->master.in_transfer) {
        return log_hex_bytes(log, line);
    }
    const text_t before = before_message(line);
    if (text_has(before, "0x")) {
        log_unread(log);
    } else if (before.length > 0) {
        log_other(log);
    }
    for (line = text_after(line, before.length); line.length > 0;) {
        const text_t message = {line.at, 1 + before_message(text_after(line, 1)).length};
        if (!read_message(log, message)) {
            return false;
        }
        line = text_after(line, message.length);
    }
    return true;
}

static format_match_t match(text_t prefix) {
    while (prefix.length > 0) {
        text_t line = text_line(&prefix);
        const text_t before = before_message(line);
        line = text_after(line, before.length);
        for (int words = 0; words < 3; words++) {
            text_word(&line);
        }
        if (is_answer(text_word(&line)) && !text_starts(text_trim(before), "#")) {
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
