// The I2C analyser's export of Saleae Logic 1 and 2, a row for each byte, and Kingst's tables,
// which have the same columns but may hold a whole message in a row. None records a STOP.
#include "traces/exports/saleae_radix.h"

enum { ADDRESS, DATA, DIRECTION, TIME, PACKET, ACK, CELLS };
static const char *const TITLES[] = {"address", "data", "read/write", "time",
                                     "packet",  "ack",  NULL};

typedef struct {
    log_t log;
    bool has_packet, refused;
    uint8_t address;
    uint64_t packet;
    int64_t time_ns;
} analyser_t;

// Logic 2 leaves the packet number at 0. A new message then shows only by its STOP, START and
// address, which take more than twice a byte's time.
static bool follows_a_gap(analyser_t *state, int64_t time_ns) {
    reading_progress_t *progress = &state->log.progress;
    const int64_t gap_ns = time_ns - state->time_ns;
    if (state->log.surveying && gap_ns > 0 &&
        (progress->shortest_byte_ns == 0 || gap_ns < progress->shortest_byte_ns)) {
        progress->shortest_byte_ns = gap_ns;
    }
    if (state->log.surveying || progress->packets_differ ||
        (double)gap_ns <= 2.2 * (double)progress->shortest_byte_ns) {
        return false;
    }
    trace_warn(state->log.trace, state->log.master.line,
               "this export does not show where messages end, so gaps in time are taken for it; "
               "Logic 2's data table does show it");
    return true;
}

static bool starts_message(analyser_t *state, const text_t *cells, uint8_t address, bool read) {
    log_t *log = &state->log;
    uint64_t packet = state->packet;
    int64_t time_ns = state->time_ns;
    const bool numbered = parse_digits(cells[PACKET], 10, &packet);
    parse_scaled(cells[TIME], SECONDS_TO_NS, &time_ns);
    const bool new_packet = numbered && state->has_packet && packet != state->packet;
    log->progress.packets_differ = log->progress.packets_differ || new_packet;
    const bool starts = !log->master.in_transfer || new_packet || cells[DATA].length == 0 ||
                        address != state->address || read != log->reading ||
                        (state->refused && !log->progress.packets_differ) ||
                        follows_a_gap(state, time_ns);
    state->has_packet = state->has_packet || numbered;
    state->packet = numbered ? packet : state->packet;
    state->address = address;
    state->time_ns = time_ns;
    return starts;
}

static bool read_line(log_t *log, text_t line) {
    analyser_t *state = (analyser_t *)log;
    text_t cells[CELLS];
    uint8_t value;
    if (!log_row(log, line, TITLES, TIME, cells) ||
        cells[ADDRESS].length + cells[DATA].length == 0) {
        return true;
    }
    const bool read = text_starts(cells[DIRECTION], "r");
    if (!read && !text_starts(cells[DIRECTION], "w")) {
        return log_expected(log, cells[DIRECTION], "Read or Write");
    }
    if (!saleae_byte(log, cells[ADDRESS], &value)) {
        return false;
    }
    const bool starts = starts_message(state, cells, value, read);
    if (starts) {
        log_stop(log);
    }
    if (!log_at_seconds(log, cells[TIME]) ||
        (starts && !log_address(log, cells[ADDRESS], value, read))) {
        return false;
    }
    if (text_starts(cells[DATA], "0x") && text_has(cells[DATA], " 0x")) {
        return log_hex_bytes(log, cells[DATA]);
    }
    if (cells[DATA].length > 0) {
        if (!saleae_byte(log, cells[DATA], &value)) {
            return false;
        }
        log_byte(log, value);
    }
    state->refused = text_starts(cells[ACK], "n");
    if (state->refused || text_is(cells[ACK], "ack")) {
        log_ack(log, !state->refused);
    }
    if (cells[DATA].length == 0) {
        log_stop(log);
    }
    return true;
}

static match_t match(text_t prefix) {
    return csv_has_header(prefix, TITLES, TIME) ? MATCH_CERTAIN : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_EITHER};
    log_open(trace, state, sizeof(analyser_t), &FORMAT);
}

const format_t SALEAE_ANALYSER_FORMAT = {.name = "Saleae or Kingst analyser export",
                                         .match = match,
                                         .state_size = sizeof(analyser_t),
                                         .open = open_log,
                                         .step = log_step};
