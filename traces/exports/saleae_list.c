// Reads the list of decoded results of Saleae Logic 1. It has rows such as "0.0001,I2C,Setup Write
// to [0x76] + ACK" and "0.0002,I2C,0xF2 + NAK". The header and the times are optional, because
// pasted copies often lack them.
#include "traces/exports/saleae_radix.h"

static bool skip_line(log_t *log, text_t line) {
    return !csv_split(line, csv_delimiter(line), &(row_t){0}) ||
           text_has(line, "Protocol Result") ||
           (text_has(line, "0x") || text_has(line, "I2C") ? log_unread(log) : log_stray(log));
}

static bool has_address(text_t text) {
    return text_has(text, "Setup Write to [") || text_has(text, "Setup Read to [");
}

static bool is_result(text_t field) {
    return text_has(field, " + ACK") || text_has(field, " + NAK") || text_has(field, " + NACK") ||
           text_has(field, " + Missing");
}

static bool read_line(log_t *log, text_t line) {
    if (log->table.delimiter == '\0' && !has_address(line)) {
        return skip_line(log, line);
    }
    if (log->table.delimiter == '\0') {
        log->table.delimiter = csv_delimiter(line);
    }
    row_t row;
    csv_split(line, log->table.delimiter, &row);
    size_t column = 0;
    while (column < row.count && !is_result(row.fields[column])) {
        column++;
    }
    if (column == row.count) {
        return skip_line(log, line);
    }
    text_t text = row.fields[column];
    while (text.at[--text.length] != '+') {
    }
    const text_t answer = text_trim(text_after(row.fields[column], text.length + 1));
    text = text_trim(text);
    const bool read = text_starts(text, "Setup Read to [");
    const bool is_address = read || text_starts(text, "Setup Write to [");
    if (is_address) {
        log_stop(log);
        text_split(&text, '[');
        text.length -= text.length > 0;
    }
    if (saleae_is_in_other_radix(log, text)) {
        return log_unread(log);
    }
    uint8_t value;
    ack_t ack;
    if (!saleae_ack(log, answer, &ack) || (column >= 2 && !log_at_seconds(log, row.fields[0])) ||
        !saleae_byte(log, text, &value) || (is_address && !log_address(log, text, value, read))) {
        return false;
    }
    if (!is_address) {
        log_byte(log, value);
    }
    if (ack != ACK_UNRECORDED) {
        log_ack(log, ack == ACK_GIVEN);
    }
    return true;
}

static format_match_t match(text_t prefix) {
    return has_address(prefix) ? MATCH_LIKELY : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_EITHER};
    log_open(trace, state, sizeof(log_t), &FORMAT);
}

const format_t SALEAE_LIST_FORMAT = {.name = "Saleae Logic 1 result list",
                                     .match = match,
                                     .claims = is_result,
                                     .state_size = sizeof(log_t),
                                     .open = open_log,
                                     .step = log_step};
