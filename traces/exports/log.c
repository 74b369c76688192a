#include "traces/exports/log.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/units.h"
#include "traces/exports/stamp.h"
#include "traces/led_driver.h"
#include "traces/native/parser.h"

// When a log has precise times, the bytes between two of those times are sent at the fastest I2C
// speed, so that they never delay the next recorded time. SURVEY_SIZE is how much of the input is
// read in the survey, the trial pass that works out details such as the width of the addresses.
enum { FASTEST_BUS_HZ = 3400000, SURVEY_SIZE = 1 << 18 };

bool log_expected(log_t *log, text_t found, const char *what) {
    return !log->surveying &&
           trace_fail(log->trace, log->master.line,
                      found.length > 0 ? (uint32_t)(found.at - log->line.at + 1) : 1,
                      "expected %s, but found '%.*s'", what, TEXT_ARGS(found));
}

bool log_unread(log_t *log) {
    if (!log->surveying) {
        trace_skip_line(log->trace, log->master.line, true);
    }
    return true;
}

bool log_other(log_t *log) {
    if (!log->surveying) {
        trace_skip_line(log->trace, log->master.line, false);
    }
    return true;
}

// Returns true if the text has two hex bytes in a row, or a word such as ACK. Such text may be a
// message that was truncated or mixed with other output.
static bool has_bytes(text_t text) {
    size_t run = 0;
    uint8_t value;
    for (text_t word = log_hex_word(&text); word.length > 0; word = log_hex_word(&text)) {
        run = is_hex_byte(word, &value) ? run + 1 : 0;
        if (run == 2 || text_is(word, "ACK") || text_is(word, "NAK") || text_is(word, "NACK")) {
            return true;
        }
    }
    return false;
}

bool log_stray(log_t *log) {
    text_t text = log->line;
    int64_t time_ns;
    take_stamp(&text, &time_ns);
    return has_bytes(text) ? log_unread(log) : log_other(log);
}

void log_at(log_t *log, int64_t time_ns) {
    if (!log->has_origin) {
        log->has_origin = true;
        log->origin_ns = time_ns < 0 || log->format->absolute_times ? time_ns : 0;
        log->master.clock.hz = log->format->coarse_times ? DEFAULT_BUS_HZ : FASTEST_BUS_HZ;
        trace_describe(log->trace)->evidence.times =
            log->format->coarse_times ? BASIS_APPROXIMATE : BASIS_RECORDED;
    } else if (time_ns < log->latest_ns) {
        log_warn(log, "this line's time is earlier than the one before; the lines are played in "
                      "the order in which they appear in the file");
    }
    log->latest_ns = time_ns;
    if (time_ns > log->origin_ns &&
        (uint64_t)(time_ns - log->origin_ns) > log->master.clock.now_ns) {
        log->master.clock.now_ns = (uint64_t)(time_ns - log->origin_ns);
    }
}

bool log_seconds(log_t *log, text_t seconds, int64_t *time_ns) {
    uint64_t with_unit_ns;
    if (parse_scaled(seconds, SECONDS_TO_NS, time_ns)) {
        return true;
    }
    const bool valid = parse_duration(seconds, &with_unit_ns);
    *time_ns = valid ? (int64_t)with_unit_ns : 0;
    return valid || log_expected(log, seconds, "a time in seconds");
}

bool log_at_seconds(log_t *log, text_t seconds) {
    int64_t time_ns;
    if (seconds.length > 0 && !log_seconds(log, seconds, &time_ns)) {
        return false;
    }
    if (seconds.length > 0) {
        log_at(log, time_ns);
    }
    return true;
}

static void note_ack(log_t *log, ack_t ack) {
    if (ack == ACK_UNRECORDED) {
        log->has_unrecorded_ack = true;
    } else {
        log->has_recorded_ack = true;
    }

    input_evidence_t *evidence = &trace_describe(log->trace)->evidence;
    if (log->format->has_results || (log->has_recorded_ack && log->has_unrecorded_ack)) {
        evidence->acks = BASIS_APPROXIMATE;
    } else {
        evidence->acks = log->has_recorded_ack ? BASIS_RECORDED : BASIS_ASSUMED;
    }
}

static void emit(log_t *log, const event_t *event) {
    if (!log->surveying) {
        *trace_emit(log->trace, event->kind, event->time_ns, event->line) = *event;
    }
}

// Emits the byte that was waiting for its acknowledge. If it is a read byte and the log shows no
// acknowledge, assume that the master acknowledged every byte but the last.
static void flush(log_t *log, bool more_follow) {
    if (log->has_pending && log->pending.kind == EVENT_READ &&
        log->pending.byte.ack == ACK_UNRECORDED) {
        log->pending.byte.ack = more_follow ? ACK_GIVEN : ACK_REFUSED;
    }
    if (log->has_pending && log->pending.kind != EVENT_READ) {
        note_ack(log, log->pending.byte.ack);
    }
    if (log->has_pending) {
        emit(log, &log->pending);
    }
    log->has_pending = false;
}

static void hold(log_t *log, event_kind_t kind, unsigned bits, byte_event_t byte) {
    log->pending =
        (event_t){bit_clock_run(&log->master.clock, bits), log->master.line, kind, .byte = byte};
    log->has_pending = true;
}

void log_address_byte(log_t *log, uint8_t value) {
    flush(log, false);
    hold(log, EVENT_ADDRESS, 1 + BYTE_BITS,
         (byte_event_t){.start_ns = log->master.clock.now_ns,
                        .value = value,
                        .repeated = log->master.in_transfer});
    log->master.in_transfer = true;
    log->survey.has_messages = true;
    log->reading = value & 1;
    log->address = -1;
    log->byte_count = 0;
}

bool log_address(log_t *log, text_t place, uint8_t value, bool read) {
    address_counts_t *counts = &log->survey.addresses;
    if (log->surveying) {
        counts->reads[value] += read;
        counts->writes[value] += !read;
    } else if (log->address_bits == 7 && value > 0x7F) {
        if (log->format->addressing != ADDRESSES_EITHER ||
            trace_options(log->trace)->address_bits != 0) {
            return log_expected(
                log, place, "a 7-bit address (see --address-bits for logs with 8-bit addresses)");
        }
        log_stop(log);
        return log_unread(log);
    }
    log_address_byte(log, (uint8_t)((log->address_bits == 8 ? value & 0xFE : value << 1) | read));
    log->address = value;
    return true;
}

// Counts the writes that unlock or select an LED driver's page, for each address. They show whether
// the log's addresses are 7-bit or 8-bit.
static void survey_byte(log_t *log, uint8_t value) {
    if (log->byte_count == 1 && !log->reading && log->address >= 0 &&
        is_driver_paging(log->first_byte, value)) {
        log->survey.addresses.page_selections[log->address]++;
    }
    log->first_byte = log->byte_count++ == 0 ? value : log->first_byte;
}

void log_byte(log_t *log, uint8_t value) {
    if (!log->master.in_transfer) {
        log_unread(log);
        return;
    }
    if (log->surveying) {
        survey_byte(log, value);
    }
    flush(log, true);
    hold(log, log->reading ? EVENT_READ : EVENT_WRITE, BYTE_BITS,
         (byte_event_t){.value = value, .captured = log->reading});
}

void log_unseen_read(log_t *log) {
    log_byte(log, 0);
    log->pending.byte.captured = false;
}

void log_ack(log_t *log, bool given) {
    if (!log->has_pending) {
        log_unread(log);
    }
    log->pending.byte.ack = given ? ACK_GIVEN : ACK_REFUSED;
    flush(log, false);
}

void log_gap(log_t *log) {
    log_stop(log);
    if (!log->surveying) {
        trace_gap(log->trace, log->master.clock.now_ns, log->master.line);
    }
}

void log_stop(log_t *log) {
    flush(log, false);
    if (log->master.in_transfer) {
        emit(log, &(event_t){.time_ns = bit_clock_run(&log->master.clock, 1),
                             .line = log->master.line,
                             .kind = EVENT_STOP});
    }
    log->master.in_transfer = false;
}

// Returns true if a line above the table's header looks like a row of data. A title there is
// harmless, but a row is reported as skipped.
static bool is_like_a_row(text_t line) {
    enum { FEWEST_CELLS = 3 };
    row_t row;
    size_t cells = 0;
    csv_split(line, csv_delimiter(line), &row);
    for (size_t i = 0; i < row.count; i++) {
        cells += row.fields[i].length > 0;
    }
    return cells >= FEWEST_CELLS && !text_starts(line, "#");
}

bool log_row(log_t *log, text_t line, const char *const *titles, size_t required, text_t *cells) {
    row_t row;
    if (log->table.delimiter == '\0') {
        if (!csv_header(&log->table, line, titles, required) && is_like_a_row(line)) {
            log_stray(log);
        }
        return false;
    }
    const bool has_text = csv_split(line, log->table.delimiter, &row);
    bool any = false;
    for (size_t i = 0; titles[i] != NULL; i++) {
        cells[i] = row.fields[log->table.columns[i]];
        any = any || cells[i].length > 0;
    }
    if (any && row.count + 2 >= 2 * log->table.width && row.fields[log->table.width].length > 0) {
        log_unread(log); // Two rows have been joined into one line.
    }
    if (has_text && !any && !text_starts(line, "#")) {
        log_other(log);
    }
    // Skip a repeated header, which appears when two exports have been joined into one file.
    return any && csv_column(&row, titles[0]) != log->table.columns[0];
}

text_t log_hex_word(text_t *rest) {
    text_t word = {rest->at, 0};
    for (; rest->length > 0; *rest = text_after(*rest, 1)) {
        const char c = rest->at[0];
        if (!is_blank(c) && c != ',' && c != '-') {
            word = (text_t){rest->at - word.length, word.length + 1};
        } else if (word.length > 0) {
            break;
        }
    }
    return word;
}

bool is_hex_byte(text_t word, uint8_t *value) {
    const text_t digits = text_after(word, text_starts(word, "0x") ? 2 : 0);
    uint64_t number = 0;
    const bool valid = digits.length <= 2 && parse_digits(digits, 16, &number);
    *value = (uint8_t)number;
    return valid;
}

bool log_hex(log_t *log, text_t word, uint8_t *value) {
    const bool is_marked = word.length > 0 && word.at[word.length - 1] == '*';
    return is_hex_byte((text_t){word.at, word.length - is_marked}, value) ||
           log_expected(log, word, "a byte in hex, such as FD");
}

bool log_hex_bytes(log_t *log, text_t bytes) {
    for (text_t word = log_hex_word(&bytes); word.length > 0; word = log_hex_word(&bytes)) {
        uint8_t value;
        if (!log_hex(log, word, &value)) {
            return false;
        }
        log_byte(log, value);
        if (text_has(word, "*")) {
            log_ack(log, false);
        }
    }
    return true;
}

static unsigned choose_address_bits(const log_t *log) {
    if (log->format->addressing != ADDRESSES_EITHER) {
        return log->format->addressing == ADDRESSES_8_BIT ? 8 : 7;
    }
    const unsigned given = trace_options(log->trace)->address_bits;
    return given != 0 ? given : find_address_bits(log->trace, &log->survey.addresses);
}

// Resets the reader's state for another pass over the lines. Only the format, and what the trial
// pass found (`survey`), are kept.
static void restart(log_t *log, size_t state_size, bool surveying) {
    const log_t kept = {log->format, log->trace, surveying, .survey = log->survey};
    memset(log, 0, state_size);
    *log = kept;
    log->master = (master_t){.trace = kept.trace, .clock.hz = DEFAULT_BUS_HZ};
}

// Runs the reader over the start of the input without emitting events. This is done twice: the
// first pass finds the radix of a Saleae export, which the second pass needs in order to read the
// addresses correctly.
static void survey_prefix(log_t *log, size_t state_size, text_t prefix) {
    if (log->format->examine != NULL) {
        log->format->examine(log, prefix);
    }
    const log_survey_t examined = log->survey;
    for (int pass = 0; pass < 2; pass++) {
        const bool ascii = log->survey.characters > log->survey.numbers;
        log->survey = examined;
        log->survey.ascii = ascii;
        restart(log, state_size, true);
        for (text_t rest = prefix; rest.length > 0;) {
            log->line = text_line(&rest);
            log->format->read_line(log, log->line);
        }
        if (log->format->finish != NULL) {
            log->format->finish(log);
        }
    }
}

void log_open(trace_t *trace, log_t *log, size_t state_size, const log_format_t *format) {
    const bool is_live = trace_options(trace)->live && trace_info(trace)->is_pipe;
    const text_t prefix = source_peek(trace_source(trace), is_live ? 1 : SURVEY_SIZE);
    size_t length = prefix.length < SURVEY_SIZE ? prefix.length : SURVEY_SIZE;
    char *copy = malloc(length + 1);
    if (copy == NULL) {
        trace_fail(trace, 0, 0, "out of memory");
        return;
    }
    const bool may_be_cut = length == SURVEY_SIZE;
    while (may_be_cut && length > 0 && prefix.at[length - 1] != '\n' &&
           prefix.at[length - 1] != '\r') {
        length--;
    }
    *log = (log_t){.format = format, .trace = trace};
    survey_prefix(log, state_size, text_tidy(memcpy(copy, prefix.at, length), length));
    free(copy);
    restart(log, state_size, false);
    log->address_bits = choose_address_bits(log);
}

// Passes one line to the format's reader. An `expect` line in a log is an error, because skipping
// it would turn a failing test into a passing one. Only is31sim's own traces can have such lines.
static bool read_line(log_t *log) {
    text_t rest = log->line;
    if (text_is(text_word(&rest), "expect") && is_expectation(rest)) {
        return trace_fail(
            log->trace, log->master.line, 1,
            "only a trace can have expect lines, but this file's format is '%s'; convert it to a "
            "trace with `is31sim convert`, and add the expect lines to the trace",
            trace_info(log->trace)->format);
    }
    return log->format->read_line(log, log->line);
}

bool log_step(trace_t *trace, void *state) {
    log_t *log = state;
    if (source_line(trace_source(trace), &log->line)) {
        log->master.line = source_line_number(trace_source(trace));
        return read_line(log);
    }
    if (log->format->finish != NULL) {
        log->format->finish(log);
    }
    if (!log->survey.has_stops) {
        log_stop(log);
    } else if (log->survey.has_acks) {
        log->pending.byte.ack = ACK_CUT_OFF;
    }
    flush(log, false);
    return false;
}
