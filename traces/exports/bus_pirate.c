// Reads the text of a Bus Pirate's terminal. It may hold the output of the sniffer (see
// pirate_sniffer.h), or commands that the user typed. A typed transfer is read from the Bus
// Pirate's responses, not from the command: "I2C START BIT", "WRITE: 0xA0 ACK" and "READ:", or
// "TX:" and "RX:" on a Bus Pirate 5 or 6.
#include "base/numbers.h"
#include "base/units.h"
#include "traces/exports/pirate_sniffer.h"
#include "traces/exports/stamp.h"

typedef struct {
    log_t log;
    bool started; // A START has just been seen, so the next byte is an address.
    // A response such as "WRITE:" has begun a list of bytes, so numbers are bytes, even on the
    // following lines.
    bool lists;
    uint32_t unanswered_line; // The line of a typed transfer that has had no response yet, or 0.
    bool is_sniffing; // The current transfer comes from the sniffer, not from a typed command.
    // True once a typed `sniff` command has been seen. Its flags -r and -7 then set `is_raw` and
    // `address_bits`.
    bool has_command;
    bool is_raw;
    unsigned address_bits;
} pirate_t;

static void take_byte(pirate_t *pirate, uint8_t value) {
    if (pirate->started) {
        log_address_byte(&pirate->log, value);
    } else {
        log_byte(&pirate->log, value);
    }
    pirate->started = false;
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

// Skips a typed command, but notes the flags of `sniff`. The skipping stops at "I2C START" or "I2C
// STOP", because a web page may have joined the response to the command's line.
static void skip_command(pirate_t *pirate, text_t word, text_t *rest) {
    text_t answer = *rest;
    const text_t command = text_split_at(&answer, "I2C ST");
    note_unanswered(pirate);
    if (text_starts(text_trim(command), "sniff")) {
        pirate->has_command = true;
        pirate->is_raw = text_has(command, "-r");
        pirate->address_bits = text_has(command, "7") ? 7 : 8;
    }
    pirate->unanswered_line =
        text_has(word, "[") || text_has(command, "[") ? pirate->log.master.line : 0;
    *rest = text_after(*rest, command.length);
}

static bool take_if(text_t *rest, const char *wanted) {
    text_t after = *rest;
    const bool found = is_any_of(text_word(&after), wanted);
    *rest = found ? after : *rest;
    return found;
}

// Parses the words after "I2C" in a response, such as "START BIT" or "STOP".
static bool take_condition(pirate_t *pirate, text_t *rest) {
    take_if(rest, "REPEATED");
    const bool starts = take_if(rest, "START");
    if (!starts && !take_if(rest, "STOP")) {
        return false;
    }
    pirate->started = starts;
    pirate->is_sniffing = false;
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
    if (is_any_of(word, "WRITE: READ: TX: RX:")) {
        pirate->lists = true;
    } else if (is_any_of(word, "ACK NACK")) {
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
        take_byte(pirate, (uint8_t)number);
    } else {
        return false;
    }
    return true;
}

// Returns true if the line is a prompt followed by a typed transfer. A typed transfer may have plus
// signs between its bytes, so it could otherwise be mistaken for the sniffer's output.
static bool is_typed(text_t line) {
    text_split(&line, '>');
    return text_starts(text_trim(line), "[");
}

static bool is_remark(text_t word) {
    return text_starts(word, "<") || text_starts(word, "#") || text_starts(word, "//");
}

// Returns true if a line starts with a number but does not continue a wrapped list of bytes. A real
// continuation line always has an ACK or a NACK in it.
static bool is_other_number(text_t line) {
    return line.length > 0 && digit_of(line.at[0]) < 10 && !text_has(line, " ACK") &&
           !text_has(line, " NACK");
}

static bool skip_line(pirate_t *pirate) {
    log_t *log = &pirate->log;
    const bool is_inside = log->master.in_transfer || pirate->started;
    return text_has(log->line, "ACK") || (is_inside && text_has(log->line, "0x")) ||
                   text_has(log->line, "[0x") || text_has(log->line, "+]")
               ? log_unread(log)
               : log_stray(log);
}

static bool read_answers(pirate_t *pirate, text_t line) {
    if (is_other_number(line)) {
        return skip_line(pirate);
    }
    for (text_t word = text_word(&line); word.length > 0 && !is_remark(word);
         word = text_word(&line)) {
        if (text_has(word, ">")) {
            skip_command(pirate, word, &line);
        } else if (!take_answer(pirate, word, &line)) {
            return skip_line(pirate);
        }
    }
    return true;
}

static bool is_banner(text_t line) {
    return text_is(line, "Sniffer") || text_is(line, "I2C Sniffer") ||
           text_is(line, "Any key to exit") || text_is(line, "Press x to exit") ||
           text_starts(line, "Quiet mode enabled");
}

static text_t without_margin(text_t line) {
    int64_t time_ns;
    take_stamp(&line, &time_ns);
    line = text_trim(line);
    // Drop the ">" with which a forum quotes a line.
    return text_trim(text_after(line, text_starts(line, "> [")));
}

static bool read_line(log_t *log, text_t line) {
    pirate_t *pirate = (pirate_t *)log;
    log->survey.has_stops = true;
    line = without_margin(line);
    const sniffed_t kind = is_typed(line) ? SNIFFED_NOTHING : sniffed_kind(line);
    const bool is_raw = pirate->has_command ? pirate->is_raw : log->survey.is_raw;
    const bool is_inside = log->master.in_transfer || pirate->started;
    const bool is_lone_number = kind == SNIFFED_RAW_QUIET && !text_has(line, " ");
    if (may_be_raw(kind) && is_raw && !is_inside && !is_lone_number) {
        return play_raw_sniffed(log, line, pirate->address_bits);
    }
    if (kind != SNIFFED_NOTHING &&
        (kind != SNIFFED_RAW_QUIET || (is_inside && pirate->is_sniffing))) {
        pirate->is_sniffing = true;
        play_sniffed(log, line, &pirate->started);
        return true;
    }
    if (text_is(line, "U")) {
        log_warn(log, "the sniffer could not decode an event here, so traffic may be missing");
        log_gap(log);
        return true;
    }
    return is_banner(line) || read_answers(pirate, line);
}

static bool is_answer(text_t line) {
    return text_has(line, "I2C START") || text_has(line, "WRITE: ") || text_has(line, "TX: ");
}

static void examine(log_t *log, text_t prefix) {
    int64_t raw_lead = 0;
    bool is_inside = false;
    while (prefix.length > 0) {
        const text_t line = without_margin(text_line(&prefix));
        const sniffed_t kind = sniffed_kind(line);
        if (kind == SNIFFED_FRAMED || kind == SNIFFED_FRAGMENT) {
            is_inside = line.at[line.length - 1] != ']';
        }
        raw_lead += may_be_raw(kind) && !is_inside;
        raw_lead -= kind == SNIFFED_FRAMED || is_answer(line);
    }
    log->survey.is_raw = raw_lead > 0;
}

static void finish(log_t *log) {
    note_unanswered((pirate_t *)log);
}

// The output of `sniff -r -q` looks exactly like a plain log of hex bytes (see hex_lines.c), so it
// is recognised as a Bus Pirate's only if the sniffer's banner is present.
static format_match_t match(text_t prefix) {
    if (text_has(prefix, "Quiet mode enabled, ACKs") ||
        (text_has(prefix, "I2C START") &&
         (text_has(prefix, "WRITE: ") || text_has(prefix, "TX: ")))) {
        return MATCH_LIKELY;
    }
    while (prefix.length > 0) {
        const sniffed_t kind = sniffed_kind(without_margin(text_line(&prefix)));
        if (kind == SNIFFED_FRAMED || kind == SNIFFED_RAW) {
            return MATCH_LIKELY;
        }
    }
    return MATCH_NONE;
}

static bool claims(text_t line) {
    return is_answer(line) || sniffed_kind(without_margin(line)) != SNIFFED_NOTHING;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.examine = examine,
                                        .read_line = read_line,
                                        .finish = finish,
                                        .addressing = ADDRESSES_EITHER};
    log_open(trace, state, sizeof(pirate_t), &FORMAT);
}

const format_t BUS_PIRATE_FORMAT = {.name = "Bus Pirate terminal",
                                    .match = match,
                                    .claims = claims,
                                    .state_size = sizeof(pirate_t),
                                    .open = open_log,
                                    .step = log_step};
