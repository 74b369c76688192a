// Reads the table that the I2C analyser of Saleae Logic 1 or 2 exports, which has a row for each
// byte. Also reads Kingst's tables, which have the same columns but may have a whole message in one
// row. None of these records a STOP. Logic 2 does not even number its packets, so the ends of its
// messages have to be inferred from the times (see message_ends.h).
#include <string.h>

#include "base/numbers.h"
#include "traces/exports/message_ends.h"
#include "traces/exports/saleae_radix.h"
#include "traces/led_driver.h"

enum { ADDRESS, DATA, DIRECTION, TIME, PACKET, ACK, CELLS };
static const char *const TITLES[] = {"address", "data", "read/write", "time",
                                     "packet",  "ack",  NULL};

// No device stretches the clock for this long, so a longer pause in a read may be the end of the
// message.
enum { LONGEST_STRETCH_NS = 200000000 };

typedef struct {
    uint32_t line;
    bool is_timed, has_data, read;
    uint8_t address, data;
    ack_t ack;
    int64_t time_ns;
} byte_row_t;

typedef struct {
    log_t log;
    bool has_packet;
    int64_t packet;
    byte_row_t last;
    int64_t byte_ns;
    // The number of rows in `rows`. A row is buffered until the times of enough later rows are
    // known to tell whether it begins a new message.
    size_t count;
    byte_row_t rows[LOOK_AHEAD];
    byte_interval_t intervals[LOOK_AHEAD];
} analyser_t;

static bool starts_message(analyser_t *state) {
    log_t *log = &state->log;
    if (state->intervals[0].link == LINK_SURE) {
        note_byte_time(&state->byte_ns, state->intervals[0].ns);
    }
    if (state->intervals[0].link == LINK_NONE || state->intervals[0].link == LINK_SURE ||
        log->surveying) {
        return state->intervals[0].link == LINK_NONE;
    }
    trace_describe(log->trace)->evidence.message_ends = BASIS_APPROXIMATE;
    log_warn(log,
             "this export does not show where messages end, so the ends are inferred from pauses "
             "between bytes; for exact results, use the .sal file or Logic 2's data table");
    return ends_message(&state->byte_ns, state->intervals, state->count);
}

static bool play_first(analyser_t *state) {
    log_t *log = &state->log;
    const byte_row_t row = state->rows[0];
    const uint32_t line = log->master.line;
    log->master.line = row.line;
    const bool starts = starts_message(state);
    state->count--;
    memmove(state->rows, state->rows + 1, state->count * sizeof state->rows[0]);
    memmove(state->intervals, state->intervals + 1, state->count * sizeof state->intervals[0]);
    if (starts) {
        log_stop(log);
    }
    if (row.is_timed) {
        log_at(log, row.time_ns);
    }
    if (starts && !log_address(log, text_of(""), row.address, row.read)) {
        return false;
    }
    if (row.has_data) {
        log_byte(log, row.data);
    }
    if (row.ack != ACK_UNRECORDED) {
        log_ack(log, row.ack == ACK_GIVEN);
    }
    log->master.line = line;
    return true;
}

static bool play_all(analyser_t *state) {
    bool valid = true;
    while (valid && state->count > 0) {
        valid = play_first(state);
    }
    return valid;
}

static void finish(log_t *log) {
    play_all((analyser_t *)log);
}

static link_t link_to_last(const analyser_t *state, const byte_row_t *row, bool new_packet) {
    const log_survey_t *survey = &state->log.survey;
    const byte_row_t *last = &state->last;
    if (!last->has_data || !row->has_data || new_packet || row->address != last->address ||
        row->read != last->read) {
        return LINK_NONE;
    }
    if (survey->packets_differ) {
        return LINK_SURE;
    }
    if (last->ack == ACK_REFUSED) {
        return LINK_NONE;
    }
    if (row->read) {
        return survey->reads_end_in_nak && last->ack == ACK_GIVEN &&
                       row->time_ns - last->time_ns < LONGEST_STRETCH_NS
                   ? LINK_SURE
                   : LINK_UNSURE;
    }
    return is_driver_paging(last->data, row->data) ? LINK_LIKELY : LINK_UNSURE;
}

static bool is_read(text_t direction) {
    return text_is(direction, "read") || text_is(direction, "r");
}

static bool is_write(text_t direction) {
    return text_is(direction, "write") || text_is(direction, "w");
}

static bool parse_row(log_t *log, const text_t *cells, byte_row_t *row) {
    row->read = is_read(cells[DIRECTION]);
    if (!row->read && !is_write(cells[DIRECTION])) {
        return log_expected(log, cells[DIRECTION], "Read or Write");
    }
    row->is_timed = cells[TIME].length > 0;
    return saleae_byte(log, cells[ADDRESS], &row->address) &&
           saleae_ack(log, cells[ACK], &row->ack) &&
           (!row->is_timed || log_seconds(log, cells[TIME], &row->time_ns));
}

static bool read_line(log_t *log, text_t line) {
    analyser_t *state = (analyser_t *)log;
    text_t cells[CELLS];
    if (!log_row(log, line, TITLES, TIME, cells)) {
        return true;
    }
    const bool is_row =
        is_read(cells[DIRECTION]) || is_write(cells[DIRECTION]) || is_any_of(cells[ACK], "ACK NAK");
    if (!is_row && (log->survey.has_messages || log->surveying)) {
        return text_has(line, "0x") ? log_unread(log) : log_stray(log);
    }
    if (cells[ADDRESS].length + cells[DATA].length == 0 ||
        saleae_is_in_other_radix(log, cells[ADDRESS]) ||
        saleae_is_in_other_radix(log, cells[DATA])) {
        return log_unread(log);
    }
    const bool is_message = text_starts(cells[DATA], "0x") && text_has(cells[DATA], " 0x");
    byte_row_t row = {.line = log->master.line,
                      .time_ns = state->last.time_ns,
                      .has_data = cells[DATA].length > 0 && !is_message};
    int64_t packet = state->packet;
    if (!parse_row(log, cells, &row) ||
        (row.has_data && !saleae_byte(log, cells[DATA], &row.data))) {
        return false;
    }
    if (cells[PACKET].length > 0 && !parse_scaled(cells[PACKET], 0, &packet)) {
        return log_expected(log, cells[PACKET], "a packet number");
    }
    const bool new_packet = state->has_packet && packet != state->packet;
    log->survey.packets_differ = log->survey.packets_differ || new_packet;
    log->survey.reads_end_in_nak =
        log->survey.reads_end_in_nak || (row.read && row.has_data && row.ack == ACK_REFUSED);
    row.ack = is_message ? ACK_UNRECORDED : row.ack;
    state->intervals[state->count] =
        (byte_interval_t){link_to_last(state, &row, new_packet), row.time_ns - state->last.time_ns};
    state->rows[state->count++] = state->last = row;
    state->has_packet = state->has_packet || cells[PACKET].length > 0;
    state->packet = packet;
    if (is_message) {
        return play_all(state) && log_hex_bytes(log, cells[DATA]);
    }
    return state->count < LOOK_AHEAD || play_first(state);
}

static format_match_t match(text_t prefix) {
    return csv_has_header(prefix, TITLES, TIME) ? MATCH_CERTAIN : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {
        .read_line = read_line, .finish = finish, .addressing = ADDRESSES_EITHER};
    log_open(trace, state, sizeof(analyser_t), &FORMAT);
}

const format_t SALEAE_ANALYSER_FORMAT = {.name = "Saleae or Kingst analyser export",
                                         .match = match,
                                         .state_size = sizeof(analyser_t),
                                         .open = open_log,
                                         .step = log_step};
