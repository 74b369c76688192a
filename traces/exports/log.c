#include "traces/exports/log.h"

#include <string.h>

// Between the times that a file gives, bytes are as close as I2C allows, so that none runs late.
enum { FASTEST_BUS_HZ = 3400000, SURVEY_SIZE = 1 << 18 };

bool log_expected(log_t *log, text_t found, const char *what) {
    return !log->surveying &&
           trace_fail(log->trace, log->master.line,
                      found.length > 0 ? (uint32_t)(found.at - log->line_start + 1) : 1,
                      "expected %s, but found '%.*s'", what, TEXT_ARGS(found));
}

void log_at(log_t *log, int64_t time_ns) {
    if (!log->has_origin) {
        log->has_origin = true;
        log->origin_ns = time_ns < 0 || log->format->absolute_times ? time_ns : 0;
        log->master.clock.hz = FASTEST_BUS_HZ;
    }
    if (time_ns - log->origin_ns > (int64_t)log->master.clock.now_ns) {
        log->master.clock.now_ns = (uint64_t)(time_ns - log->origin_ns);
    }
}

bool log_at_seconds(log_t *log, text_t seconds) {
    int64_t time_ns;
    if (seconds.length == 0) {
        return true;
    }
    if (!parse_scaled(seconds, SECONDS_TO_NS, &time_ns)) {
        return log_expected(log, seconds, "a time in seconds");
    }
    log_at(log, time_ns);
    return true;
}

static void emit(log_t *log, const event_t *event) {
    if (!log->surveying) {
        *trace_emit(log->trace, event->kind, event->time_ns, event->line) = *event;
    }
}

// Where the file records no acknowledge, a master gives one to each byte read but the last.
static void flush(log_t *log, bool more_follow) {
    if (log->has_pending && log->pending.kind == EVENT_READ &&
        log->pending.byte.ack == ACK_UNRECORDED) {
        log->pending.byte.ack = more_follow ? ACK_GIVEN : ACK_REFUSED;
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

bool log_address(log_t *log, text_t place, uint64_t value, bool read) {
    reading_progress_t *progress = &log->progress;
    if (log->surveying) {
        progress->over_7_bits = progress->over_7_bits || value > 0x7F;
        progress->contradicts_8_bits = progress->contradicts_8_bits || (value & 1) != read;
        progress->has_driver = progress->has_driver || value >> 4 == 0x5 || value >> 2 == 0x74 >> 2;
        *(read ? &progress->has_reads : &progress->has_writes) = true;
    } else if (value >> log->address_bits != 0) {
        return log_expected(log, place,
                            log->address_bits == 7 ? "a 7-bit address (see --address-bits)"
                                                   : "an address");
    }
    flush(log, false);
    hold(log, EVENT_ADDRESS, 1 + BYTE_BITS,
         (byte_event_t){.start_ns = log->master.clock.now_ns,
                        .value =
                            (uint8_t)((log->address_bits == 8 ? value & 0xFE : value << 1) | read),
                        .repeated = log->master.in_transfer});
    log->master.in_transfer = true;
    log->reading = read;
    return true;
}

void log_byte(log_t *log, uint8_t value) {
    if (log->master.in_transfer) {
        flush(log, true);
        hold(log, log->reading ? EVENT_READ : EVENT_WRITE, BYTE_BITS,
             (byte_event_t){.value = value, .captured = log->reading});
    }
}

void log_ack(log_t *log, bool given) {
    log->pending.byte.ack = given ? ACK_GIVEN : ACK_REFUSED;
    flush(log, false);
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

bool log_row(log_t *log, text_t line, const char *const *titles, size_t required, text_t *cells) {
    row_t row;
    if (log->table.delimiter == '\0') {
        csv_header(&log->table, line, titles, required);
        return false;
    }
    csv_split(line, log->table.delimiter, &row);
    bool any = false;
    for (size_t i = 0; titles[i] != NULL; i++) {
        cells[i] = row.fields[log->table.columns[i]];
        any = any || cells[i].length > 0;
    }
    // Two exports joined into one file repeat the header.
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

bool log_hex(log_t *log, text_t word, uint8_t *value) {
    text_t digits = text_after(word, text_starts(word, "0x") ? 2 : 0);
    uint64_t number = 0;
    const bool valid = parse_digits(text_split(&digits, '*'), 16, &number) && number <= UINT8_MAX;
    *value = (uint8_t)number;
    return valid || log_expected(log, word, "a byte in hex, such as FD");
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

// On the wire, a write's address byte is even and a read's is odd.
static unsigned find_address_bits(const log_t *log) {
    const reading_progress_t *progress = &log->progress;
    if (log->format->addressing != ADDRESSES_EITHER) {
        return log->format->addressing == ADDRESSES_8_BIT ? 8 : 7;
    }
    if (trace_options(log->trace)->address_bits != 0) {
        return trace_options(log->trace)->address_bits;
    }
    if (progress->over_7_bits ||
        (!progress->contradicts_8_bits && progress->has_reads && progress->has_writes)) {
        return 8;
    }
    if (!progress->contradicts_8_bits && !progress->has_driver &&
        (progress->has_reads || progress->has_writes)) {
        trace_warn(log->trace, 0,
                   "the file does not show how it writes addresses, so they are taken as 7-bit; if "
                   "not, give --address-bits 8");
    }
    return 7;
}

static void restart(log_t *log, size_t state_size, log_t kept) {
    memset(log, 0, state_size);
    *log = kept;
    log->master = (master_t){.trace = kept.trace, .clock.hz = DEFAULT_BUS_HZ};
}

// The progress runs twice, since the radix that the first finds decides what the addresses are.
void log_open(trace_t *trace, log_t *log, size_t state_size, const log_format_t *format) {
    const text_t prefix = source_peek(trace_source(trace), SURVEY_SIZE);
    for (int pass = 0; pass < 2; pass++) {
        restart(log, state_size,
                (log_t){format, trace, true, .progress = {.ascii = log->progress.ascii}});
        text_t rest = {prefix.at, prefix.length < SURVEY_SIZE ? prefix.length : SURVEY_SIZE};
        while (rest.length > 0) {
            const text_t line = text_line(&rest);
            if (rest.length > 0 || prefix.length < SURVEY_SIZE) { // or else it may be cut
                format->read_line(log, line);
            }
        }
        if (format->finish != NULL) {
            format->finish(log);
        }
    }
    restart(
        log, state_size,
        (log_t){format, trace, .progress = log->progress, .address_bits = find_address_bits(log)});
}

bool log_step(trace_t *trace, void *state) {
    log_t *log = state;
    text_t line;
    if (source_line(trace_source(trace), &line)) {
        log->master.line = source_line_number(trace_source(trace));
        log->line_start = line.at;
        return log->format->read_line(log, line);
    }
    if (log->format->finish != NULL) {
        log->format->finish(log);
    }
    if (!log->progress.has_stops) {
        log_stop(log);
    } else if (log->progress.has_acks) {
        log->pending.byte.ack = ACK_CUT_OFF;
    }
    flush(log, false);
    return false;
}
