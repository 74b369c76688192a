// Reads the debug output of two Adafruit libraries: BusIO for Arduino (with DEBUG_SERIAL defined),
// and DebugI2C for CircuitPython. Both print lines such as "I2CWRITE @ 0x74 :: 0xFD, 0xB". BusIO
// also puts a comma after the last byte, prints "STOP" if a write ends with a STOP, and wraps a
// long message over several lines.
#include <string.h>

#include "base/numbers.h"
#include "traces/exports/held_message.h"
#include "traces/exports/stamp.h"

typedef struct {
    log_t log;
    held_message_t message;
    bool may_wrap; // The message's last line ended in a comma, so more bytes may follow.
} adafruit_t;

typedef struct {
    size_t count;
    bool has_comma, ends_in_comma, stops, failed;
    text_t junk;
} byte_list_t;

// Parses a list of bytes and any status text after it. The bytes are added to `message`, unless
// that is null.
static byte_list_t take_bytes(text_t text, held_message_t *message) {
    byte_list_t list = {0};
    text_t after = text;
    for (text_t word = text_word(&after); text_starts(word, "0x"); word = text_word(&after)) {
        const bool has_comma = word.at[word.length - 1] == ',';
        uint8_t value;
        if (!is_hex_byte((text_t){word.at, word.length - has_comma}, &value)) {
            break;
        }
        if (message != NULL) {
            hold_byte(message, value);
        }
        list.count++;
        list.has_comma = list.has_comma || has_comma;
        list.ends_in_comma = has_comma;
        text = after;
    }
    text = text_trim(text);
    list.stops = text.length >= 4 && memcmp(text.at, "STOP", 4) == 0;
    text = text_trim(text_after(text, list.stops ? 4 : 0));
    list.failed = text_is(text, "Failed to send!");
    const bool is_remark = text_starts(text, "<-") || text_starts(text, "//");
    list.junk = list.failed || is_remark ? text_of("") : text;
    return list;
}

// Adds one line's bytes to the held message, and emits the message if it is complete. If other text
// follows "STOP", the message is not emitted yet. That text may be an error printed by the Arduino
// core, in which case BusIO's "Failed to send!" for this message comes on the next line.
static bool add_bytes(adafruit_t *state, text_t text) {
    held_message_t *message = &state->message;
    const byte_list_t list = take_bytes(text, message);
    state->log.survey.has_stops = state->log.survey.has_stops || list.stops;
    message->is_nacked = list.failed;
    message->has_no_stop = !message->read && list.ends_in_comma && !list.stops;
    state->may_wrap = list.ends_in_comma && !list.stops && !list.failed && list.junk.length == 0;
    if (list.junk.length > 0) {
        return list.stops && !text_has(list.junk, "::") ? log_other(&state->log)
                                                        : log_unread(&state->log);
    }
    if (!state->may_wrap) {
        play_held_message(&state->log, message);
    }
    return true;
}

// Parses a heading such as "I2CWRITE @ 0x74 ::", and moves `*text` on to the bytes after it.
// `*before` receives anything that the firmware printed earlier on the same line.
static bool take_heading(text_t *text, text_t *before, uint8_t *address, bool *read) {
    text_t rest = *text;
    *read = !text_has(rest, "I2CWRITE @");
    *before = text_split_at(&rest, *read ? "I2CREAD" : "I2CWRITE");
    const bool found = text_is(text_word(&rest), "@") && is_hex_byte(text_word(&rest), address) &&
                       *address <= 0x7F && text_is(text_word(&rest), "::");
    *text = found ? rest : *text;
    return found;
}

// Parses the result of probing an address, such as "Address 0x74 Detected". Older versions of BusIO
// print the address in decimal, despite the "0x" before it.
static bool take_probe(text_t line, uint8_t *address, bool *answered) {
    uint64_t number = 0;
    const bool has_label = text_is(text_word(&line), "Address");
    const text_t word = text_word(&line);
    line = text_trim(line);
    *answered = text_is(line, "Detected");
    if (!has_label || !text_starts(word, "0x") || !(*answered || text_is(line, "Not detected"))) {
        return false;
    }
    const text_t digits = text_after(word, 2);
    const bool valid = (parse_digits(digits, 16, &number) && number <= 0x7F) ||
                       (parse_digits(digits, 10, &number) && number <= 0x7F);
    *address = (uint8_t)number;
    return valid;
}

static void finish(log_t *log) {
    play_held_message(log, &((adafruit_t *)log)->message);
}

static bool read_remark(log_t *log, text_t line) {
    if (text_has(line, "I2CDevice could not write") ||
        text_has(line, "I2CDevice failed to write")) {
        log_warn(log, "BusIO sent nothing here, because the write does not fit in the Wire "
                      "library's buffer; split it into shorter writes");
        return true;
    }
    if (text_has(line, "I2CDevice did not receive")) {
        finish(log);
        log_warn(log, "a read failed here, but the log does not show its address, so the read is "
                      "missing from the replay");
        log_gap(log);
        return true;
    }
    return text_has(line, "I2CWRITE") || text_has(line, "I2CREAD") ? log_unread(log)
                                                                   : log_stray(log);
}

static bool read_line(log_t *log, text_t line) {
    adafruit_t *state = (adafruit_t *)log;
    int64_t time_ns = -1;
    take_stamp(&line, &time_ns);
    line = text_trim(line);
    uint8_t address;
    bool read;
    bool answered;
    const byte_list_t list = take_bytes(line, NULL);
    const bool is_list = list.junk.length == 0 && (list.has_comma || list.stops || list.failed);
    text_t before;
    if (take_heading(&line, &before, &address, &read)) {
        if (text_has(before, "0x")) {
            log_unread(log);
        } else if (before.length > 0) {
            log_other(log);
        }
        finish(log);
        // Early versions of BusIO never print STOP, so assume a STOP before each write.
        if (!read && !log->survey.has_stops) {
            log_stop(log);
        }
        hold_message(log, &state->message, address, read, time_ns);
        return add_bytes(state, line);
    }
    if (state->message.is_held && is_list && (state->may_wrap || list.failed)) {
        return add_bytes(state, line);
    }
    if (is_any_of(line, "Sent!")) {
        finish(log);
        return true;
    }
    if (state->message.is_held && (text_is(line, "Stop: 0") || text_is(line, "Stop: 1"))) {
        // Versions of BusIO from 2021 report the STOP on a line of its own.
        state->message.has_no_stop = text_is(line, "Stop: 0");
        state->may_wrap = false;
        return true;
    }
    if (take_probe(line, &address, &answered)) {
        hold_message(log, &state->message, address, false, time_ns);
        state->message.is_nacked = !answered;
        finish(log);
        return true;
    }
    return line.length == 0 || read_remark(log, line);
}

static format_match_t match(text_t prefix) {
    uint8_t address;
    bool flag;
    while (prefix.length > 0) {
        text_t line = text_line(&prefix);
        text_t before;
        if (take_heading(&line, &before, &address, &flag) || take_probe(line, &address, &flag)) {
            return MATCH_LIKELY;
        }
    }
    return MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line,
                                        .finish = finish,
                                        .addressing = ADDRESSES_7_BIT,
                                        .absolute_times = true,
                                        .coarse_times = true,
                                        .has_results = true};
    log_open(trace, state, sizeof(adafruit_t), &FORMAT);
}

const format_t ADAFRUIT_DEBUG_FORMAT = {.name = "Adafruit BusIO or DebugI2C log",
                                        .match = match,
                                        .state_size = sizeof(adafruit_t),
                                        .open = open_log,
                                        .step = log_step};
