// Reads the i2c and smbus trace events of Linux, as printed by the kernel's `trace` file or by
// `trace-cmd report`. This file parses the lines, and ftrace_bus.c turns them into transfers.
#include <stdio.h>

#include "base/numbers.h"
#include "traces/exports/ftrace_bus.h"

enum { MAX_BUSES = 16 };

typedef enum { STEP_WRITE, STEP_READ, STEP_REPLY, STEP_RESULT, STEP_NONE } ftrace_step_t;

typedef struct {
    bool is_smbus;
    ftrace_step_t step;
    int64_t time_ns; // The event's time, or -1 if the line has none.
} event_name_t;

typedef struct {
    log_t log;
    bool has_results; // The log has result events, so a final transfer without one was cut off.
    unsigned bus_count;
    ftrace_bus_t buses[MAX_BUSES];
} ftrace_t;

static bool expected_field(log_t *log, text_t found, const char *label) {
    char what[48];
    snprintf(what, sizeof what, "'%s' followed by a valid number", label);
    return log_expected(log, found, what);
}

static bool take_field(log_t *log, text_t *rest, const char *label, unsigned base, uint64_t most,
                       uint64_t *value) {
    const text_t word = text_word(rest);
    return (text_starts(word, label) &&
            parse_digits(text_after(word, text_of(label).length), base, value) && *value <= most) ||
           expected_field(log, word, label);
}

static bool take_target(log_t *log, text_t *rest, ftrace_message_t *message) {
    uint64_t address = 0;
    uint64_t flags = 0;
    const text_t place = text_trim(*rest);
    if (!take_field(log, rest, "a=", 16, 0x3FF, &address) ||
        !take_field(log, rest, "f=", 16, UINT16_MAX, &flags)) {
        return false;
    }
    *message = (ftrace_message_t){.address = (uint16_t)address, .flags = (uint16_t)flags};
    return address <= 0x7F || (flags & FLAG_TEN_BIT) ||
           log_expected(log, place, "a 7-bit address in a=, or the ten-bit flag in f=");
}

// Parses a message's length and bytes, such as "l=2 [fe-c5]". The event for a read has only the
// length, because its bytes come in a later reply event.
static bool take_bytes(log_t *log, text_t rest, bool has_bytes, ftrace_message_t *message) {
    uint64_t length = 0;
    if (!take_field(log, &rest, "l=", 10, UINT16_MAX, &length)) {
        return false;
    }
    message->length = (uint16_t)length;
    rest = text_trim(rest);
    if (!has_bytes || (length == 0 && rest.length == 0)) {
        return rest.length == 0 || log_unread(log);
    }
    if (!text_starts(rest, "[")) {
        return log_expected(log, rest, "a list of bytes in brackets, such as [fe-c5]");
    }
    rest = text_after(rest, 1);
    text_t after = rest;
    rest = text_split(&after, ']');
    if (after.length > 0) {
        log_unread(log);
    }
    for (text_t word = log_hex_word(&rest); word.length > 0; word = log_hex_word(&rest)) {
        if (message->count == PRINTED_BYTES || message->count == length) {
            return log_expected(log, word,
                                "the end of the list, which can have no more bytes than l= says "
                                "and no more than 64");
        }
        if (!log_hex(log, word, &message->bytes[message->count++])) {
            return false;
        }
    }
    return true;
}

static bool read_result(log_t *log, ftrace_bus_t *bus, text_t rest, const char *label) {
    text_t result = rest;
    int64_t value;
    text_split_at(&result, label);
    if (!parse_scaled(text_word(&result), 0, &value)) {
        return expected_field(log, text_trim(rest), label);
    }
    ftrace_play(log, bus, value < 0 ? OUTCOME_FAILED : OUTCOME_DONE);
    return true;
}

static void begin_transfer(log_t *log, ftrace_bus_t *bus, const event_name_t *event) {
    if (bus->is_smbus && bus->in_smbus_call && !event->is_smbus) {
        // The kernel emulates this SMBus call with I2C messages, which are logged too, so keep only
        // those.
        bus->count = 0;
    }
    ftrace_play(log, bus, OUTCOME_DONE); // Emit any earlier transfer whose result was not logged.
    bus->is_smbus = event->is_smbus;
    bus->line = log->master.line;
    bus->time_ns = event->time_ns;
}

static bool read_i2c(log_t *log, ftrace_bus_t *bus, const event_name_t *event, text_t rest) {
    if (event->step == STEP_RESULT) {
        return bus->count > 0 ? read_result(log, bus, rest, "ret=") : log_unread(log);
    }
    uint64_t index = 0;
    ftrace_message_t message;
    if (!take_field(log, &rest, "#", 10, MAX_MESSAGES - 1, &index) ||
        !take_target(log, &rest, &message) ||
        !take_bytes(log, rest, event->step != STEP_READ, &message)) {
        return false;
    }
    if (index == 0 && event->step != STEP_REPLY) {
        begin_transfer(log, bus, event);
    }
    if (event->step == STEP_REPLY ? index >= bus->count : index != bus->count) {
        return log_unread(log); // This happens if the log begins in the middle of a transfer.
    }
    bus->count += event->step != STEP_REPLY;
    bus->messages[index] = message;
    return true;
}

static bool read_smbus(log_t *log, ftrace_bus_t *bus, const event_name_t *event, text_t rest) {
    ftrace_message_t message;
    uint64_t command = 0;
    if (!take_target(log, &rest, &message) ||
        !take_field(log, &rest, "c=", 16, UINT8_MAX, &command)) {
        return false;
    }
    const text_t protocol = text_word(&rest);
    if ((event->step == STEP_WRITE || event->step == STEP_REPLY) &&
        !take_bytes(log, rest, true, &message)) {
        return false;
    }
    if (event->step == STEP_WRITE || event->step == STEP_READ) {
        begin_transfer(log, bus, event);
        bus->in_smbus_call = true;
        return ftrace_smbus_call(bus, &message, event->step == STEP_WRITE, (uint8_t)command,
                                 protocol) ||
               log_unread(log);
    }
    const bool is_own = bus->is_smbus && bus->count > 0;
    if (!bus->in_smbus_call) {
        return log_unread(log);
    }
    bus->in_smbus_call = event->step == STEP_REPLY;
    if (is_own && event->step == STEP_REPLY) {
        ftrace_smbus_reply(bus, &message, protocol);
    }
    return !is_own || event->step == STEP_REPLY || read_result(log, bus, rest, "res=");
}

// Finds the name of an i2c or smbus event in a line, and moves `*line` past it. Of the text before
// the name, only the last word is used, which is the time.
static event_name_t find_event(text_t *line) {
    static const char *const STEPS[] = {"write:", "read:", "reply:", "result:"};
    text_t stamp = text_of("");
    for (text_t word = text_word(line); word.length > 0; stamp = word, word = text_word(line)) {
        text_t name = word;
        const text_t family = text_split(&name, '_');
        event_name_t event = {.is_smbus = text_is(family, "smbus")};
        for (; (event.is_smbus || text_is(family, "i2c")) && event.step < STEP_NONE; event.step++) {
            if (text_is(name, STEPS[event.step])) {
                if (!parse_scaled(text_split(&stamp, ':'), SECONDS_TO_NS, &event.time_ns)) {
                    event.time_ns = -1;
                }
                return event;
            }
        }
    }
    return (event_name_t){.step = STEP_NONE};
}

static void play_all(log_t *log) {
    ftrace_t *ftrace = (ftrace_t *)log;
    for (size_t index = 0; index < ftrace->bus_count; index++) {
        ftrace_play(log, &ftrace->buses[index], OUTCOME_DONE);
    }
}

// Emits the transfers that are still waiting for a result at the end of the log. The traffic of all
// the buses is merged onto one simulated bus, so only the transfer that began last can be left
// without a STOP.
static void finish(log_t *log) {
    ftrace_t *ftrace = (ftrace_t *)log;
    ftrace_bus_t *last = NULL;
    for (ftrace_bus_t *bus = ftrace->buses; bus < ftrace->buses + ftrace->bus_count; bus++) {
        if (bus->count > 0 && (last == NULL || bus->line > last->line)) {
            last = bus;
        }
    }
    for (ftrace_bus_t *bus = ftrace->buses; bus < ftrace->buses + ftrace->bus_count; bus++) {
        if (bus != last) {
            ftrace_play(log, bus, OUTCOME_DONE);
        }
    }
    if (last != NULL) {
        ftrace_play(log, last, ftrace->has_results ? OUTCOME_CUT_OFF : OUTCOME_DONE);
    }
    log->survey.has_stops = true;
}

// Returns true if the header shows that the ring buffer overwrote old events, as in "#
// entries-in-buffer/entries-written: 4/90211".
static bool was_overwritten(text_t line) {
    uint64_t kept;
    uint64_t written;
    text_split_at(&line, "entries-written:");
    line = text_word(&line);
    return parse_digits(text_split(&line, '/'), 10, &kept) && parse_digits(line, 10, &written) &&
           kept < written;
}

static bool read_remark(log_t *log, text_t line) {
    if (was_overwritten(line)) {
        log_warn(log, "the kernel's trace buffer was too small, so the start of the log is lost; "
                      "increase /sys/kernel/tracing/buffer_size_kb and record again");
        log_gap(log);
    } else if (text_has(line, "[LOST ") || text_has(line, "EVENTS DROPPED]")) {
        play_all(log);
        log_warn(log, "the kernel lost events here, so traffic may be missing; increase "
                      "/sys/kernel/tracing/buffer_size_kb and record again");
        log_gap(log);
    } else if (text_has(line, " i2c-") || text_has(line, " a=")) {
        log_unread(log);
    } else if (line.length > 0 && line.at[0] != '#' && !text_starts(line, "cpus=")) {
        log_other(log);
    }
    return true;
}

static bool read_line(log_t *log, text_t line) {
    ftrace_t *ftrace = (ftrace_t *)log;
    text_t rest = line;
    const event_name_t event = find_event(&rest);
    if (event.step == STEP_NONE || !text_has(rest, "i2c-")) {
        return read_remark(log, text_trim(line));
    }
    uint64_t number = 0;
    if (!take_field(log, &rest, "i2c-", 10, UINT32_MAX, &number)) {
        return false;
    }
    unsigned order = 0;
    while (order < ftrace->bus_count && ftrace->buses[order].number != number) {
        order++;
    }
    if (order == MAX_BUSES) {
        return log_expected(log, line, "no more than 16 different I2C buses in the log");
    }
    ftrace_bus_t *bus = &ftrace->buses[order];
    ftrace->bus_count += order == ftrace->bus_count;
    bus->number = number;
    bus->order = order;
    ftrace->has_results = ftrace->has_results || event.step == STEP_RESULT;
    if (event.is_smbus) {
        return read_smbus(log, bus, &event, rest);
    }
    return read_i2c(log, bus, &event, rest);
}

static format_match_t match(text_t prefix) {
    while (prefix.length > 0) {
        text_t line = text_line(&prefix);
        if (find_event(&line).step != STEP_NONE && text_starts(text_trim(line), "i2c-")) {
            return MATCH_LIKELY;
        }
    }
    return MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line,
                                        .addressing = ADDRESSES_7_BIT,
                                        .finish = finish,
                                        .absolute_times = true,
                                        .has_results = true};
    log_open(trace, state, sizeof(ftrace_t), &FORMAT);
}

const format_t FTRACE_FORMAT = {.name = "Linux ftrace",
                                .match = match,
                                .state_size = sizeof(ftrace_t),
                                .open = open_log,
                                .step = log_step};
