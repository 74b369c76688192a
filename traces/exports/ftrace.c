// Linux's i2c trace events. A transfer's messages are all logged before it runs, its replies and
// result after, and several buses may interleave; so each bus's is gathered until its result.
#include "traces/exports/log.h"

enum { MAX_BUSES = 16, MAX_MESSAGES = 42, PRINTED_BYTES = 64, FLAG_READ = 1 };

typedef struct {
    uint8_t address, count;
    bool read;
    uint8_t bytes[PRINTED_BYTES];
} message_t;

typedef struct {
    uint64_t number;
    uint32_t line;
    int64_t time_ns;
    size_t count;
    message_t messages[MAX_MESSAGES];
} bus_t;

typedef struct {
    log_t log;
    size_t bus_count;
    bus_t buses[MAX_BUSES];
} ftrace_t;

// A failure does not say which byte was refused; it is taken to be the first address.
static void play(log_t *log, bus_t *bus, bool failed) {
    log->master.line = bus->line;
    if (bus->count > 0 && bus->time_ns >= 0) {
        log_at(log, bus->time_ns);
    }
    for (const message_t *message = bus->messages; message < bus->messages + bus->count;
         message++) {
        log_address(log, text_of(""), message->address, message->read);
        if (failed) {
            log_ack(log, false);
            break;
        }
        for (size_t i = 0; i < message->count; i++) {
            log_byte(log, message->bytes[i]);
        }
    }
    log_stop(log);
    bus->count = 0;
}

static bool take_field(log_t *log, text_t *rest, const char *label, unsigned base, uint64_t most,
                       uint64_t *value) {
    const text_t word = text_word(rest);
    return (text_starts(word, label) &&
            parse_digits(text_after(word, text_of(label).length), base, value) && *value <= most) ||
           log_expected(log, word, label);
}

static bool read_message(log_t *log, bus_t *bus, text_t rest, bool is_reply, int64_t time_ns) {
    uint64_t index = 0;
    uint64_t address = 0;
    uint64_t flags = 0;
    uint64_t length = 0;
    if (!take_field(log, &rest, "#", 10, MAX_MESSAGES - 1, &index) ||
        !take_field(log, &rest, "a=", 16, 0x7F, &address) ||
        !take_field(log, &rest, "f=", 16, UINT16_MAX, &flags) ||
        !take_field(log, &rest, "l=", 10, UINT16_MAX, &length)) {
        return false;
    }
    if (index == 0 && !is_reply) {
        const uint32_t line = log->master.line;
        play(log, bus, false); // its result was not traced
        log->master.line = bus->line = line;
        bus->time_ns = time_ns;
    }
    if (is_reply ? index >= bus->count : index != bus->count) {
        return true; // the trace began inside this transfer
    }
    bus->count += !is_reply;
    message_t *message = &bus->messages[index];
    *message = (message_t){.address = (uint8_t)address, .read = flags & FLAG_READ};
    const bool has_bytes = text_has(rest, "[");
    text_split(&rest, '[');
    rest = text_split(&rest, ']');
    for (text_t word = log_hex_word(&rest); word.length > 0 && message->count < PRINTED_BYTES;
         word = log_hex_word(&rest)) {
        if (!log_hex(log, word, &message->bytes[message->count++])) {
            return false;
        }
    }
    if (has_bytes && message->count < length && !log->surveying) {
        trace_warn(log->trace, log->master.line,
                   "ftrace printed only %u of this message's %u bytes, so the registers after them "
                   "keep their old values; use shorter writes, or an analyser",
                   message->count, (unsigned)length);
    }
    return true;
}

static bus_t *find_bus(ftrace_t *ftrace, uint64_t number) {
    size_t index = 0;
    while (index < ftrace->bus_count && ftrace->buses[index].number != number) {
        index++;
    }
    if (index == MAX_BUSES) {
        return NULL;
    }
    if (index == ftrace->bus_count && ftrace->bus_count++ == 1 && !ftrace->log.surveying) {
        trace_warn(
            ftrace->log.trace, ftrace->log.master.line,
            "several buses are read as one; to choose one, pipe the file through grep 'i2c-1 '");
    }
    ftrace->buses[index].number = number;
    return &ftrace->buses[index];
}

static bool is_event(text_t word) {
    return text_is(word, "i2c_write:") || text_is(word, "i2c_read:") ||
           text_is(word, "i2c_reply:") || text_is(word, "i2c_result:");
}

static bool read_line(log_t *log, text_t line) {
    text_t stamp = text_of("");
    text_t event = text_word(&line);
    for (; event.length > 0 && !is_event(event); event = text_word(&line)) {
        stamp = event;
    }
    uint64_t number = 0;
    if (event.length == 0 || !take_field(log, &line, "i2c-", 10, UINT32_MAX, &number)) {
        return event.length == 0;
    }
    bus_t *bus = find_bus((ftrace_t *)log, number);
    if (bus == NULL) {
        return log_expected(log, event, "no more than 16 buses");
    }
    if (text_is(event, "i2c_result:")) {
        play(log, bus, text_has(line, "ret=-"));
        return true;
    }
    int64_t time_ns;
    const bool timed = parse_scaled(text_split(&stamp, ':'), SECONDS_TO_NS, &time_ns);
    return read_message(log, bus, line, text_is(event, "i2c_reply:"), timed ? time_ns : -1);
}

static void finish(log_t *log) {
    ftrace_t *ftrace = (ftrace_t *)log;
    for (size_t index = 0; index < ftrace->bus_count; index++) {
        play(log, &ftrace->buses[index], false);
    }
}

static match_t match(text_t prefix) {
    return text_has(prefix, "i2c_write: i2c-") || text_has(prefix, "i2c_read: i2c-") ? MATCH_LIKELY
                                                                                     : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line,
                                        .addressing = ADDRESSES_7_BIT,
                                        .finish = finish,
                                        .absolute_times = true};
    log_open(trace, state, sizeof(ftrace_t), &FORMAT);
}

const format_t FTRACE_FORMAT = {.name = "Linux ftrace",
                                .match = match,
                                .state_size = sizeof(ftrace_t),
                                .open = open_log,
                                .step = log_step};
