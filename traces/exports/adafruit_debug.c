// What Adafruit's libraries print: BusIO with DEBUG_SERIAL, and CircuitPython's DebugI2C. Both
// write "I2CWRITE @ 0x74 :: 0xFD, 0xB". BusIO adds a comma after the last byte, then "STOP" if a
// write ends with one, and breaks a long line.
#include <string.h>

#include "traces/exports/held_message.h"
#include "traces/exports/stamp.h"

typedef struct {
    log_t log;
    held_message_t message;
    bool may_wrap; // the message's last line ended in a comma
} adafruit_t;

typedef struct {
    size_t count;
    bool has_comma, ends_in_comma, stops, failed;
    text_t junk;
} byte_list_t;

// With no message, it only tells what the text holds.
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

// The core's own error text may follow "STOP", and push "Failed to send!" to the next line.
static bool add_bytes(adafruit_t *state, text_t text) {
    held_message_t *message = &state->message;
    const byte_list_t list = take_bytes(text, message);
    state->log.survey.has_stops = state->log.survey.has_stops || list.stops;
    message->is_refused = list.failed;
    message->goes_on = !message->read && list.ends_in_comma && !list.stops;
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

// Leaves the text at the bytes. `before` is what firmware printed before it on the same line.
static bool take_heading(text_t *text, text_t *before, uint8_t *address, bool *read) {
    text_t rest = *text;
    *read = !text_has(rest, "I2CWRITE @");
    *before = text_split_at(&rest, *read ? "I2CREAD" : "I2CWRITE");
    const bool found = text_is(text_word(&rest), "@") && is_hex_byte(text_word(&rest), address) &&
                       *address <= 0x7F && text_is(text_word(&rest), "::");
    *text = found ? rest : *text;
    return found;
}

// "Address 0x74 Detected". Older versions print the number in decimal, though after "0x".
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
        log_warn(log, "BusIO sent nothing here, as the write does not fit Wire's buffer; split it");
        return true;
    }
    if (text_has(line, "I2CDevice did not receive")) {
        finish(log);
        log_warn(log, "a read failed here, and the log does not say of which address");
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
        if (!read && !log->survey.has_stops) { // early versions of BusIO print no STOP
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
        state->message.goes_on = text_is(line, "Stop: 0"); // as versions of 2021 print it
        state->may_wrap = false;
        return true;
    }
    if (take_probe(line, &address, &answered)) {
        hold_message(log, &state->message, address, false, time_ns);
        state->message.is_refused = !answered;
        finish(log);
        return true;
    }
    return line.length == 0 || read_remark(log, line);
}

static match_t match(text_t prefix) {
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
