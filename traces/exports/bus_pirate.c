// A Bus Pirate's terminal. Its sniffer prints "[0xA0+0x20+[0xA1+0x00-]". A typed command is read
// from the answer to it: "I2C START BIT", "WRITE: 0xA0 ACK" and "READ:", or "TX:" and "RX:" on a 5
// or 6.
#include "traces/exports/log.h"

enum { BYTE_LENGTH = 5 }; // "0xA0+"

typedef struct {
    log_t log;
    bool started;             // the next byte is an address
    bool lists;               // numbers are bytes, also on the lines that a long list wraps to
    uint32_t unanswered_line; // of a typed transfer
} pirate_t;

static void take_byte(pirate_t *pirate, text_t place, uint8_t value) {
    if (pirate->started) {
        log_address(&pirate->log, place, value, value & 1);
    } else {
        log_byte(&pirate->log, value);
    }
    pirate->started = false;
}

static bool starts_with_byte(text_t text, uint8_t *value) {
    return text.length >= BYTE_LENGTH && text_starts(text, "0x") &&
           is_hex_byte((text_t){text.at, BYTE_LENGTH - 1}, value) &&
           (text.at[4] == '+' || text.at[4] == '-');
}

static bool has_sniffed_byte(text_t text, const char *before) {
    uint8_t value;
    for (; text.length > 0; text = text_after(text, 1)) {
        if (before == NULL ? starts_with_byte(text, &value)
                           : text.at[0] == *before &&
                                 starts_with_byte(text_trim(text_after(text, 1)), &value)) {
            return true;
        }
    }
    return false;
}

static bool read_sniffed(pirate_t *pirate, text_t line) {
    log_t *log = &pirate->log;
    bool has_junk = false;
    for (; line.length > 0; line = text_after(line, 1)) {
        uint8_t value;
        if (starts_with_byte(line, &value)) {
            take_byte(pirate, line, value);
            line = text_after(line, BYTE_LENGTH - 1);
            log_ack(log, line.at[0] == '+');
        } else if (line.at[0] == '[') {
            pirate->started = true;
        } else if (line.at[0] == ']') {
            const bool has_lost = pirate->started || !log->master.in_transfer;
            pirate->started = false;
            log_stop(log);
            if (has_lost) {
                log_warn(log, "the sniffer lost bytes here; slow the bus to 100 kHz or less");
                log_gap(log);
            }
        } else {
            has_junk = has_junk || !is_blank(line.at[0]);
        }
    }
    return !has_junk || log_unread(log);
}

static void note_unanswered(pirate_t *pirate) {
    log_t *log = &pirate->log;
    const uint32_t line = log->master.line;
    if (pirate->unanswered_line != 0) {
        log->master.line = pirate->unanswered_line;
        log_unread(log);
        log->master.line = line;
    }
    pirate->unanswered_line = 0;
}

// A page may have joined the answer to the command's line.
static void skip_command(pirate_t *pirate, text_t word, text_t *rest) {
    text_t answer = *rest;
    const text_t command = text_split_at(&answer, "I2C ST");
    note_unanswered(pirate);
    pirate->lists = false;
    pirate->unanswered_line =
        text_has(word, "[") || text_has(command, "[") ? pirate->log.master.line : 0;
    *rest = text_after(*rest, command.length);
}

static bool take_if(text_t *rest, const char *wanted) {
    text_t after = *rest;
    const bool found = text_is(text_word(&after), wanted);
    *rest = found ? after : *rest;
    return found;
}

// What follows "I2C".
static bool take_condition(pirate_t *pirate, text_t *rest) {
    take_if(rest, "REPEATED");
    pirate->started = take_if(rest, "START");
    if (!pirate->started && !take_if(rest, "STOP")) {
        return false;
    }
    if (!pirate->started) {
        log_stop(&pirate->log);
    }
    take_if(rest, "BIT");
    take_if(rest, "CONDITION");
    pirate->lists = false;
    pirate->unanswered_line = 0;
    return true;
}

static bool take_answer(pirate_t *pirate, text_t word, text_t *rest) {
    log_t *log = &pirate->log;
    uint64_t number;
    if (text_is(word, "I2C")) {
        return take_condition(pirate, rest);
    }
    if (text_is(word, "WRITE:") || text_is(word, "READ:") || text_is(word, "TX:") ||
        text_is(word, "RX:")) {
        pirate->lists = true;
    } else if (text_is(word, "ACK") || text_is(word, "NACK")) {
        log_ack(log, text_is(word, "ACK"));
    } else if (text_is(word, "GOT") && take_if(rest, "ACK:")) {
        const bool given = take_if(rest, "YES");
        log_ack(log, given);
        return given || take_if(rest, "NO");
    } else if (text_starts(word, "DELAY") && parse_duration(text_word(rest), &number)) {
        log->master.clock.now_ns += log->master.clock.now_ns <= TIME_LIMIT_NS ? number : 0;
    } else if (pirate->lists &&
               (parse_digits(word, 10, &number) || parse_number(word, UINT8_MAX, &number)) &&
               number <= UINT8_MAX) {
        take_byte(pirate, word, (uint8_t)number);
    } else {
        return false;
    }
    return true;
}

// A typed transfer may have plus signs between its bytes, as a sniffed one does.
static bool is_typed(text_t line) {
    text_split(&line, '>');
    return text_starts(text_trim(line), "[");
}

static bool is_remark(text_t word) {
    return text_starts(word, "<") || text_starts(word, "#") || text_starts(word, "//");
}

static bool read_line(log_t *log, text_t line) {
    pirate_t *pirate = (pirate_t *)log;
    log->survey.has_stops = true;
    line = text_trim(line);
    if ((has_sniffed_byte(line, NULL) && !is_typed(line)) || text_is(line, "]") ||
        text_is(line, "[")) {
        return read_sniffed(pirate, line);
    }
    if (text_is(line, "Sniffer") || text_is(line, "Any key to exit")) {
        return true;
    }
    for (text_t word = text_word(&line); word.length > 0 && !is_remark(word);
         word = text_word(&line)) {
        if (text_has(word, ">")) {
            skip_command(pirate, word, &line);
        } else if (!take_answer(pirate, word, &line)) {
            return log->master.in_transfer || pirate->started || text_has(log->line, "ACK")
                       ? log_unread(log)
                       : log_other(log);
        }
    }
    return true;
}

static void finish(log_t *log) {
    note_unanswered((pirate_t *)log);
}

static match_t match(text_t prefix) {
    return has_sniffed_byte(prefix, "[") ||
                   (text_has(prefix, "I2C START") &&
                    (text_has(prefix, "WRITE: ") || text_has(prefix, "TX: ")))
               ? MATCH_LIKELY
               : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {
        .read_line = read_line, .finish = finish, .addressing = ADDRESSES_8_BIT};
    log_open(trace, state, sizeof(pirate_t), &FORMAT);
}

const format_t BUS_PIRATE_FORMAT = {.name = "Bus Pirate terminal",
                                    .match = match,
                                    .state_size = sizeof(pirate_t),
                                    .open = open_log,
                                    .step = log_step};
