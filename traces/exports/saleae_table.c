// Reads the data table that Saleae Logic 2 exports. It has a row for each START, address, data byte
// and STOP, and may mix the rows of several analysers.
#include "traces/exports/saleae_radix.h"
#include "traces/led_driver.h"

enum { TYPE, START_TIME, ADDRESS, DATA, READ, ACK, NAME, CELLS };
static const char *const TITLES[] = {"type", "starttime", "address", "data",
                                     "read", "ack",       "name",    NULL};

enum { MAX_ANALYSERS = 16 };

// One of the table's I2C analysers. An analyser is recognised as I2C when it has its first address
// row.
typedef struct {
    uint64_t name;     // A hash of the analyser's name.
    size_t byte_count; // The number of data bytes so far in the analyser's current message.
    uint8_t address, first_byte;
} bus_analyser_t;

typedef struct {
    log_t log;
    unsigned count;
    bus_analyser_t analysers[MAX_ANALYSERS];
} data_table_t;

static bool parse_truth(log_t *log, text_t cell, bool *truth) {
    *truth = text_is(cell, "true");
    return *truth || cell.length == 0 || text_is(cell, "false") ||
           log_expected(log, cell, "true or false");
}

static void look_for_driver(data_table_t *table, unsigned order, bool is_address, uint8_t value) {
    bus_analyser_t *analyser = &table->analysers[order];
    if (is_address) {
        analyser->address = value;
        analyser->byte_count = 0;
    } else if (analyser->byte_count++ == 0) {
        analyser->first_byte = value;
    } else if (analyser->byte_count == 2 && is_driver_address(analyser->address) &&
               is_driver_paging(analyser->first_byte, value) &&
               table->log.survey.driver_buses == 0) {
        table->log.survey.driver_buses = 1U << order;
    }
}

static bool read_byte(data_table_t *table, unsigned order, const text_t *cells) {
    log_t *log = &table->log;
    const bool is_address = text_is(cells[TYPE], "address");
    const text_t text = cells[is_address ? ADDRESS : DATA];
    uint8_t value;
    bool read;
    bool acknowledged;
    if (!saleae_byte(log, text, &value) || !parse_truth(log, cells[READ], &read) ||
        !parse_truth(log, cells[ACK], &acknowledged) ||
        (is_address && !log_address(log, text, value, read))) {
        return false;
    }
    if (log->surveying) {
        look_for_driver(table, order, is_address, value);
    }
    if (!is_address) {
        log_byte(log, value);
    }
    if (cells[ACK].length > 0 && log->master.in_transfer) {
        log_ack(log, acknowledged);
    }
    return true;
}

// If the table has several I2C analysers, only one is read: the first that selects an LED driver's
// page, or the first in the table if none does.
static bool read_line(log_t *log, text_t line) {
    data_table_t *table = (data_table_t *)log;
    text_t cells[CELLS];
    log->survey.has_stops = true;
    if (!log_row(log, line, TITLES, ACK, cells)) {
        return true;
    }
    const bool is_address = text_is(cells[TYPE], "address");
    const bool is_stop = text_is(cells[TYPE], "stop");
    const bool is_condition = is_stop || text_is(cells[TYPE], "start");
    unsigned order = 0;
    while (order < table->count && table->analysers[order].name != text_hash(cells[NAME])) {
        order++;
    }
    if (order == table->count && (!is_address || order == MAX_ANALYSERS)) {
        return (is_condition && !log->master.in_transfer) || log_other(log);
    }
    if (order == table->count) {
        table->analysers[table->count++].name = text_hash(cells[NAME]);
    }
    const uint32_t wanted = log->survey.driver_buses != 0 ? log->survey.driver_buses : 1;
    if (!log->surveying && wanted != 1U << order) {
        log_warn(log,
                 "the table has several I2C analysers but only one is read, so the rows of '%.*s' "
                 "were skipped",
                 TEXT_ARGS(cells[NAME]));
        return true;
    }
    if (!is_condition && !is_address && !text_is(cells[TYPE], "data")) {
        return cells[NAME].length > 0 ? log_unread(log) : log_stray(log);
    }
    if (!is_condition && saleae_is_in_other_radix(log, cells[is_address ? ADDRESS : DATA])) {
        return log_unread(log);
    }
    if (!log_at_seconds(log, cells[START_TIME])) {
        return false;
    }
    if (is_stop) {
        log_stop(log);
    }
    return is_condition || read_byte(table, order, cells);
}

static format_match_t match(text_t prefix) {
    return csv_has_header(prefix, TITLES, ACK) ? MATCH_CERTAIN : MATCH_NONE;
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
