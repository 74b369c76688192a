// Reads the I2C lines of a very verbose ESPHome log, such as "[12:00:01][VV][i2c.idf:205]: 0x50 TX
// FEC5". Later versions of ESPHome separate the bytes with dots or colons, and versions before
// 2021.10 print a line for each byte.
#include "base/numbers.h"
#include "traces/exports/held_message.h"
#include "traces/exports/stamp.h"

// Since 2026, ESPHome prints only the first 32 bytes of a message. Every version also truncates a
// line that fills its 512-byte buffer, which leaves 464 to 486 characters of bytes.
enum { PRINTED_BYTES = 32, SHORTEST_CUT_TEXT = 464, LONGEST_CUT_TEXT = 486 };

typedef struct {
    log_t log;
    held_message_t message;
    int64_t time_ns; // The time stamp of the current line, or -1 if it has none.
    // A line such as "Writing 2 bytes, reading 1 bytes" has given the two counts below.
    bool is_announced;
    uint64_t write_count, read_count;
    bool is_prefix; // The held bytes are only the first part of their message.
} esphome_t;

// Removes the tag of the I2C component from a line, leaving the text that it logged. The tag is
// "i2c", or includes a platform as in "i2c.idf". Returns false for any other line.
static bool take_tag(text_t *line) {
    text_t rest = *line;
    text_split_at(&rest, "][i2c");
    const bool found = (text_starts(rest, ":") || text_starts(rest, ".")) && text_has(rest, "]:");
    text_split_at(&rest, "]:");
    *line = found ? text_trim(rest) : *line;
    return found;
}

static bool parse_address(text_t word, uint8_t *address) {
    return is_hex_byte(text_split(&word, ':'), address) && *address <= 0x7F;
}

static void begin(esphome_t *state, uint8_t address, bool read) {
    hold_message(&state->log, &state->message, address, read, state->time_ns);
    state->is_prefix = false;
}

// Adds bytes to the held message. They may be written as "FEC5", "FE:C5" or "00.01.02.03.04 (5)".
// Returns false if the text has none of those forms.
static bool add_bytes(esphome_t *state, text_t text) {
    held_message_t *message = &state->message;
    const text_t bytes = text_word(&text);
    const size_t step = bytes.length > 2 && digit_of(bytes.at[2]) >= 16 ? 3 : 2;
    const size_t before = message->count;
    size_t at = 0;
    for (uint8_t value; at + 2 <= bytes.length && is_hex_byte((text_t){bytes.at + at, 2}, &value);
         at += step) {
        hold_byte(message, value);
        if (step == 3 && at + 2 < bytes.length && bytes.at[at + 2] != '.' &&
            bytes.at[at + 2] != ':') {
            return false;
        }
    }
    const size_t count = message->count - before;
    uint64_t whole = state->write_count;
    text = text_trim(text);
    const bool has_length = text_starts(text, "(") && text.at[text.length - 1] == ')' &&
                            parse_digits((text_t){text.at + 1, text.length - 2}, 10, &whole);
    if (has_length || (state->is_announced && !message->read)) {
        message->is_cut = message->is_cut || count < whole;
    } else if ((step == 3 && count == PRINTED_BYTES) ||
               (bytes.length >= SHORTEST_CUT_TEXT && bytes.length <= LONGEST_CUT_TEXT)) {
        message->is_cut = true;
    }
    return message->is_cut || (at >= bytes.length && (has_length || text.length == 0));
}

static bool read_write(esphome_t *state, uint8_t address, text_t rest) {
    const bool is_prefix = text_starts(text_trim(rest), "prefix ");
    if (is_prefix) {
        text_word(&rest);
    }
    if (!state->is_prefix || !state->message.is_held || state->message.address != address) {
        begin(state, address, false);
    }
    state->is_prefix = is_prefix;
    const bool valid = add_bytes(state, rest);
    state->is_announced = state->is_announced && (is_prefix || state->read_count > 0);
    return valid;
}

// Parses the text after "RX". It is either the bytes that were read, or only their number, as in
// "RX bytes 2". In the second case, if a line such as "Writing 2 bytes, reading 1 bytes" came
// first, the read is joined to that write by a repeated START.
static bool read_read(esphome_t *state, uint8_t address, text_t rest) {
    held_message_t *message = &state->message;
    text_t after = rest;
    uint64_t count;
    if (!text_is(text_word(&after), "bytes")) {
        begin(state, address, true);
        return add_bytes(state, rest);
    }
    if (!parse_digits(text_trim(after), 10, &count)) {
        return false;
    }
    if (!state->is_announced || state->write_count == 0 || !message->is_held ||
        message->address != address) {
        begin(state, address, true);
    }
    message->unseen_reads = count < MAX_HELD_BYTES ? (size_t)count : MAX_HELD_BYTES;
    state->is_announced = false;
    return true;
}

static bool read_message(esphome_t *state, text_t text) {
    uint8_t address;
    if (!parse_address(text_word(&text), &address)) {
        return false;
    }
    if (text_is(text_trim(text), "BUS PROBE")) {
        begin(state, address, false);
        state->is_announced = false;
        return true;
    }
    const text_t direction = text_word(&text);
    if (text_is(direction, "TX")) {
        return read_write(state, address, text);
    }
    return text_is(direction, "RX") && read_read(state, address, text);
}

static bool read_announcement(esphome_t *state, text_t text) {
    text_word(&text);
    const text_t written = text_word(&text);
    text_split_at(&text, "bytes, reading");
    state->is_announced = parse_digits(written, 10, &state->write_count) &&
                          parse_digits(text_word(&text), 10, &state->read_count);
    return state->is_announced;
}

static bool drop_unsent(esphome_t *state) {
    state->message.is_held = false;
    log_warn(&state->log, "ESPHome sent nothing here, because the write does not fit in the Wire "
                          "library's buffer; split it into shorter writes");
    return true;
}

static bool drop_unknown(esphome_t *state) {
    state->message.is_held = false;
    log_warn(&state->log, "a transfer failed here, and the log does not show how much was sent, so "
                          "the transfer is missing from the replay");
    log_gap(&state->log);
    return true;
}

// Parses a line that reports a failed transfer. ESPHome logs a read's bytes only if the read
// succeeds, so for a failed read the message may have to be created here.
static bool read_failure(esphome_t *state, text_t text) {
    const bool is_nacked = text_has(text, "not ack") || text_has(text, "with error 0") ||
                           text_starts(text, "Requesting");
    if (text_has(text, " from ")) {
        uint8_t address;
        text_split_at(&text, " from ");
        if (!parse_address(text_word(&text), &address)) {
            return false;
        }
        const held_message_t *held = &state->message;
        if (!held->is_held || held->address != address || held->count > 0 || !held->read) {
            begin(state, address, true);
        }
    }
    if (text_has(text, "buffer") || text_is(text, "TX failed") || text_has(text, "failed at")) {
        return drop_unsent(state);
    }
    if (!is_nacked || !state->message.is_held) {
        return drop_unknown(state);
    }
    state->message.is_nacked = true;
    return true;
}

// Parses a byte as versions before 2021.10 print it, such as "Writing 0b11010000 (0xD0)". The value
// may also be a 16-bit word.
static bool read_old_bytes(esphome_t *state, text_t text) {
    uint64_t value;
    text_split_at(&text, "(0x");
    const text_t digits = text_split(&text, ')');
    if (!state->message.is_held || !parse_digits(digits, 16, &value) ||
        (digits.length != 2 && digits.length != 4) || text.length > 0) {
        return false;
    }
    if (digits.length == 4) {
        hold_byte(&state->message, (uint8_t)(value >> 8));
    }
    hold_byte(&state->message, (uint8_t)value);
    return true;
}

// Parses the "Transmission ended" line of versions before 2021.10. Its status code is the result of
// Arduino's Wire.endTransmission.
static bool read_old_status(esphome_t *state, text_t text) {
    enum { SENT, TOO_LONG, ADDRESS_NACKED, DATA_NACKED };
    uint8_t status;
    text_split_at(&text, "code: ");
    if (!state->message.is_held || !is_hex_byte(text, &status)) {
        return false;
    }
    if (status == TOO_LONG) {
        return drop_unsent(state);
    }
    if (status > DATA_NACKED) {
        return drop_unknown(state);
    }
    state->message.is_nacked = status != SENT;
    play_held_message(&state->log, &state->message);
    return true;
}

static bool read_old_start(esphome_t *state, text_t text) {
    const bool read = text_starts(text, "Requesting");
    uint8_t address;
    text_split_at(&text, " 0x");
    const bool valid = parse_address(text, &address);
    if (valid) {
        begin(state, address, read);
    }
    return valid;
}

static bool is_traffic(text_t text) {
    return text_starts(text, "0x") || text_starts(text, "Beginning Transmission") ||
           text_starts(text, "Requesting ");
}

// Parses the text that the I2C component logged. Returns false if the text is about traffic but was
// not understood.
static bool read_text(esphome_t *state, text_t text) {
    if (text_starts(text, "0x")) {
        return read_message(state, text);
    }
    if (text_starts(text, "TX ") || text_starts(text, "RX ") || text_starts(text, "Transfer of ") ||
        (text_starts(text, "Requesting ") && text_has(text, "failed"))) {
        return read_failure(state, text);
    }
    if (is_traffic(text)) {
        return read_old_start(state, text);
    }
    if (text_starts(text, "Writing 0b") || text_starts(text, "Received 0b")) {
        return read_old_bytes(state, text);
    }
    if (text_starts(text, "Transmission ended")) {
        return read_old_status(state, text);
    }
    if (text_starts(text, "Writing ")) {
        return read_announcement(state, text);
    }
    if (text_has(text, " TX ") || text_has(text, " RX ") || text_has(text, "(0x")) {
        return false;
    }
    return text_starts(text, "Sending ") || log_other(&state->log);
}

static bool read_line(log_t *log, text_t line) {
    esphome_t *state = (esphome_t *)log;
    state->time_ns = -1;
    take_stamp(&line, &state->time_ns);
    if (take_tag(&line)) {
        const bool has_run_together = text_has(line, "][i2c");
        return (read_text(state, line) && !has_run_together) || log_unread(log);
    }
    if (text_has(line, "]: ") && text_starts(line, "[")) { // Another component logged this line.
        return log_other(log);
    }
    return text_trim(line).length == 0 || log_stray(log);
}

static void finish(log_t *log) {
    play_held_message(log, &((esphome_t *)log)->message);
}

static format_match_t match(text_t prefix) {
    while (prefix.length > 0) {
        text_t line = text_line(&prefix);
        if (take_tag(&line) && is_traffic(line)) {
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
    log_open(trace, state, sizeof(esphome_t), &FORMAT);
}

const format_t ESPHOME_FORMAT = {.name = "ESPHome log",
                                 .match = match,
                                 .state_size = sizeof(esphome_t),
                                 .open = open_log,
                                 .step = log_step};
