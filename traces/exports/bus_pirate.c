// The Bus Pirate's sniffer: "[0xA0+0x20+[0xA1+0x00-]". Prompts and typed commands lie around it.
#include "traces/exports/log.h"

enum { BYTE_LENGTH = 5 }; // "0xA0+"

typedef struct {
    log_t log;
    bool started; // the next byte is an address
} pirate_t;

static bool starts_with_byte(text_t text, uint64_t *value) {
    return text.length >= BYTE_LENGTH && text_starts(text, "0x") &&
           parse_digits((text_t){text.at + 2, 2}, 16, value) &&
           (text.at[4] == '+' || text.at[4] == '-');
}

static bool read_line(log_t *log, text_t line) {
    pirate_t *pirate = (pirate_t *)log;
    log->progress.has_stops = true;
    if (text_has(line, ">") && !text_has(line, "+")) {
        return true;
    }
    for (; line.length > 0; line = text_after(line, 1)) {
        uint64_t value;
        if (starts_with_byte(line, &value)) {
            if (pirate->started) {
                log_address(log, line, value, value & 1);
            } else {
                log_byte(log, (uint8_t)value);
            }
            log_ack(log, line.at[BYTE_LENGTH - 1] == '+');
            pirate->started = false;
        } else if (line.at[0] == '[') {
            pirate->started = true;
        } else if (line.at[0] == ']') {
            if (!log->surveying && (pirate->started || !log->master.in_transfer)) {
                trace_warn(log->trace, log->master.line,
                           "the sniffer lost bytes here; slow the bus to 100 kHz or less");
            }
            pirate->started = false;
            log_stop(log);
        }
    }
    return true;
}

static match_t match(text_t prefix) {
    for (uint64_t value; prefix.length > 0; prefix = text_after(prefix, 1)) {
        if (prefix.at[0] == '[' && starts_with_byte(text_after(prefix, 1), &value)) {
            return MATCH_LIKELY;
        }
    }
    return MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line, .addressing = ADDRESSES_8_BIT};
    log_open(trace, state, sizeof(pirate_t), &FORMAT);
}

const format_t BUS_PIRATE_FORMAT = {.name = "Bus Pirate sniffer",
                                    .match = match,
                                    .state_size = sizeof(pirate_t),
                                    .open = open_log,
                                    .step = log_step};
