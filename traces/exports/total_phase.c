// Reads the CSV export of Total Phase's Data Center software, which has a row for each message.
#include "base/numbers.h"
#include "traces/exports/log.h"

enum { RECORD, ADDRESS, DATA, TIME, CONDITIONS, ERRORS, CELLS };
static const char *const TITLES[] = {"record", "addr", "data", "m:s.ms.us", "s/p", "err", NULL};

// Parses a time such as "0:29.722.525", which is minutes, seconds, milliseconds and microseconds. A
// group of nanoseconds may follow.
static bool read_time(log_t *log, text_t text) {
    uint64_t total = 0;
    text_t rest = text;
    bool valid = parse_digits(text_split(&rest, ':'), 10, &total) && total < 1000000;
    for (int group = 0; group < 4; group++) {
        uint64_t part = 0;
        valid = valid && (rest.length == 0 ||
                          (parse_digits(text_split(&rest, '.'), 10, &part) && part < 1000));
        total = total * (group == 0 ? 60 : 1000) + part;
    }
    if (valid) {
        log_at(log, (int64_t)total);
    }
    return valid || text.length == 0 || log_expected(log, text, "a time such as 0:29.722.525");
}

static bool read_line(log_t *log, text_t line) {
    text_t cells[CELLS];
    if (!log_row(log, line, TITLES, TIME, cells) || text_starts(cells[RECORD], "Capture st")) {
        return true;
    }
    const bool read = text_is(cells[RECORD], "Read Transaction");
    if ((!read && !text_is(cells[RECORD], "Write Transaction")) || cells[ADDRESS].length == 0) {
        return text_has(line, " Transaction") || cells[ADDRESS].length > 0 ? log_unread(log)
                                                                           : log_other(log);
    }
    if (cells[CONDITIONS].length > 0 && !text_is(cells[CONDITIONS], "S") &&
        !text_is(cells[CONDITIONS], "SP")) {
        log_unread(log);
    }
    uint8_t address;
    if (!read_time(log, cells[TIME]) || !log_hex(log, cells[ADDRESS], &address) ||
        !log_address(log, cells[ADDRESS], address, read)) {
        return false;
    }
    log_ack(log, !text_has(cells[ADDRESS], "*"));
    const bool valid = log_hex_bytes(log, cells[DATA]);
    if (!text_is(cells[CONDITIONS], "S")) {
        log_stop(log);
    }
    if (cells[ERRORS].length > 0) {
        log_warn(log, "the analyser marked this message as faulty, so bytes may be missing");
        log_gap(log);
    }
    return valid;
}

static format_match_t match(text_t prefix) {
    return csv_has_header(prefix, TITLES, TIME) ? MATCH_CERTAIN : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_7_BIT};
    log_open(trace, state, sizeof(log_t), &FORMAT);
}

const format_t TOTAL_PHASE_FORMAT = {.name = "Total Phase CSV",
                                     .match = match,
                                     .state_size = sizeof(log_t),
                                     .open = open_log,
                                     .step = log_step};
