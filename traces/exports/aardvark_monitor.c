// Reads the text of the bus monitor of Total Phase's Aardvark adapter. A line looks like "01
// (2015-12-14 15:46:04) [S] <54:w> 08 c8* [P]", where * marks a NACK. The time stamps are ignored,
// because whole seconds are too coarse to be useful.
#include "traces/exports/log.h"

static bool read_address(log_t *log, text_t word) {
    text_t rest = text_after(word, 1);
    uint8_t address;
    const bool valid = is_hex_byte(text_split(&rest, ':'), &address);
    const bool read = text_starts(rest, "r>");
    if (!valid || (!read && !text_starts(rest, "w>")) || rest.length != 2U + text_has(rest, "*")) {
        return log_expected(log, word, "an address such as <50:w>");
    }
    if (!log_address(log, word, address, read)) {
        return false;
    }
    log_ack(log, !text_has(rest, "*"));
    return true;
}

static bool read_line(log_t *log, text_t line) {
    text_t rest = line;
    const text_t before = text_split_at(&rest, "[S]");
    const text_t first = text_trim(rest);
    if (before.length == line.length) {
        return text_trim(line).length == 0 ||
               (text_has(line, ":w>") || text_has(line, ":r>") ? log_unread(log) : log_stray(log));
    }
    if (text_has(before, "<") || (first.length > 0 && first.at[0] != '<' && first.at[0] != '[')) {
        return log_unread(log);
    }
    log->survey.has_stops = true;
    for (text_t word = text_word(&rest); word.length > 0; word = text_word(&rest)) {
        uint8_t value;
        if (text_is(word, "[P]")) {
            log_stop(log);
        } else if (word.at[0] == '<') {
            if (!read_address(log, word)) {
                return false;
            }
        } else if (!text_is(word, "[S]")) {
            if (!log_hex(log, word, &value)) {
                return false;
            }
            log_byte(log, value);
            log_ack(log, !text_has(word, "*"));
        }
    }
    return true;
}

static format_match_t match(text_t prefix) {
    return text_has(prefix, "[S] <") && (text_has(prefix, ":w>") || text_has(prefix, ":r>"))
               ? MATCH_LIKELY
               : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_7_BIT};
    log_open(trace, state, sizeof(log_t), &FORMAT);
}

const format_t AARDVARK_MONITOR_FORMAT = {.name = "Aardvark monitor",
                                          .match = match,
                                          .state_size = sizeof(log_t),
                                          .open = open_log,
                                          .step = log_step};
