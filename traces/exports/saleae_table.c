// Saleae Logic 2's data table: a row for each start, address, data byte and stop.
#include "traces/exports/saleae_radix.h"

enum { TYPE, START_TIME, ADDRESS, DATA, READ, ACK, NAME, CELLS };
static const char *const TITLES[] = {"type", "starttime", "address", "data",
                                     "read", "ack",       "name",    NULL};

typedef struct {
    log_t log;
    uint64_t analyser; // a hash of the name of the first one with an address
} data_table_t;

static uint64_t hash_of(text_t text) {
    uint64_t hash = 1;
    for (size_t i = 0; i < text.length; i++) {
        hash = hash * 131 + (unsigned char)text.at[i];
    }
    return hash;
}

static bool read_line(log_t *log, text_t line) {
    data_table_t *table = (data_table_t *)log;
    text_t cells[CELLS];
    log->progress.has_stops = true;
    if (!log_row(log, line, TITLES, READ, cells)) {
        return true;
    }
    const bool is_address = text_is(cells[TYPE], "address");
    if (is_address && table->analyser == 0) {
        table->analyser = hash_of(cells[NAME]);
    }
    if (table->analyser != 0 && table->analyser != hash_of(cells[NAME])) {
        if (is_address && !log->surveying) {
            trace_warn(log->trace, log->master.line,
                       "the table holds a second I2C analyser, whose rows are left out");
        }
        return true;
    }
    if (!log_at_seconds(log, cells[START_TIME])) {
        return false;
    }
    if (text_is(cells[TYPE], "stop")) {
        log_stop(log);
    }
    if (!is_address && (table->analyser == 0 || !text_is(cells[TYPE], "data"))) {
        return table->analyser == 0 || cells[DATA].length + cells[ADDRESS].length == 0 ||
               log_expected(log, cells[TYPE], "start, address, data or stop");
    }
    uint8_t value;
    const text_t text = cells[is_address ? ADDRESS : DATA];
    if (!saleae_byte(log, text, &value) ||
        (is_address && !log_address(log, text, value, text_is(cells[READ], "true")))) {
        return false;
    }
    if (!is_address) {
        log_byte(log, value);
    }
    if (cells[ACK].length > 0) {
        log_ack(log, text_is(cells[ACK], "true"));
    }
    return true;
}

static match_t match(text_t prefix) {
    return csv_has_header(prefix, TITLES, READ) ? MATCH_CERTAIN : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_7_BIT};
    log_open(trace, state, sizeof(data_table_t), &FORMAT);
}

const format_t SALEAE_TABLE_FORMAT = {.name = "Saleae Logic 2 data table",
                                      .match = match,
                                      .state_size = sizeof(data_table_t),
                                      .open = open_log,
                                      .step = log_step};
