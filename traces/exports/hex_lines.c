// A log of messages, one a line, address first: "74 FD 0B". Firmware may have printed it to a
// serial monitor, with time stamps, and with other text in between.
#include "traces/exports/stamp.h"
#include "traces/led_driver.h"

typedef struct {
    bool has_stamp, has_tag;
    int64_t time_ns;
    text_t address_word, data;
    bool has_address, read;
    uint8_t address, first_bytes[2];
    size_t count, padded_count; // of the data bytes, and of those with two digits
    bool is_whole;              // nothing else follows them
} hex_line_t;

static bool is_padded(text_t word) {
    return word.length == (text_starts(word, "0x") ? 4 : 2);
}

static bool take_word(text_t *rest, const char *one, const char *other) {
    text_t after = *rest;
    const text_t word = text_word(&after);
    const bool found = text_is(word, one) || text_is(word, other);
    *rest = found ? after : *rest;
    return found;
}

// "[stamp] [I2C:] ADDRESS[:] [R|W] BYTE... [# comment]"
static hex_line_t parse_line(text_t text) {
    hex_line_t line = {0};
    text = text_split(&text, '#');
    line.has_stamp = take_stamp(&text, &line.time_ns);
    line.has_tag = take_word(&text, "I2C", "I2C:");
    line.address_word = log_hex_word(&text);
    text_t digits = line.address_word;
    digits.length -= digits.length > 0 && digits.at[digits.length - 1] == ':';
    line.has_address = is_padded(digits) && is_hex_byte(digits, &line.address);
    line.read = take_word(&text, "R", "R:");
    take_word(&text, "W", "W:");
    line.data = text;
    uint8_t value;
    text_t word = log_hex_word(&text);
    for (; is_hex_byte(word, &value); word = log_hex_word(&text)) {
        if (line.count < sizeof line.first_bytes) {
            line.first_bytes[line.count] = value;
        }
        line.count++;
        line.padded_count += is_padded(word);
    }
    line.is_whole = line.has_address && word.length == 0;
    return line;
}

// A message that was cut, or that ran into other text, still has some of its bytes.
static bool has_bytes(text_t text) {
    size_t run = 0;
    uint8_t value;
    for (text_t word = log_hex_word(&text); word.length > 0 && run < 2;
         word = log_hex_word(&text)) {
        run = is_hex_byte(word, &value) ? run + 1 : 0;
    }
    return run == 2;
}

// Among other text, a lone number or one that is no address is a part of that text.
static bool read_line(log_t *log, text_t text) {
    const hex_line_t line = parse_line(text);
    if (line.address_word.length == 0) {
        return true;
    }
    log->survey.has_other_text =
        log->survey.has_other_text || (log->surveying && (line.has_stamp || !line.has_address));
    const bool is_mixed = log->survey.has_other_text;
    if (!line.has_address || (is_mixed && line.count == 0 && !line.has_tag)) {
        return has_bytes(text) || (line.has_address && is_driver_address(line.address))
                   ? log_unread(log)
                   : log_other(log);
    }
    if (is_mixed && (!line.is_whole || (log->address_bits == 7 && line.address > 0x7F))) {
        return log_unread(log);
    }
    if (line.has_stamp) {
        log_at_stamp(log, line.time_ns);
    }
    const bool read = line.read || (log->address_bits == 8 && (line.address & 1));
    const bool valid =
        log_address(log, line.address_word, line.address, read) && log_hex_bytes(log, line.data);
    log_stop(log);
    return valid;
}

// Numbers are common in any text, so a line further down must look like traffic in some other way.
static match_t match(text_t prefix) {
    enum { ENOUGH_REPEATS = 3 };
    unsigned repeats[UINT8_MAX + 1] = {0};
    for (bool is_first = true; prefix.length > 0;) {
        const hex_line_t line = parse_line(text_line(&prefix));
        const bool is_padded_write = line.count > 0 && line.padded_count == line.count;
        if (is_first && line.has_address && is_padded_write && !text_has(line.address_word, ":")) {
            return MATCH_LIKELY;
        }
        if (line.is_whole && line.count > 0 &&
            (line.has_tag || (line.has_stamp && is_driver_address(line.address)) ||
             (line.count == 2 && is_paging(line.first_bytes[0], line.first_bytes[1])) ||
             (is_padded_write && ++repeats[line.address] == ENOUGH_REPEATS))) {
            return MATCH_LIKELY;
        }
        is_first = is_first && line.address_word.length == 0;
    }
    return MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line,
                                        .addressing = ADDRESSES_EITHER,
                                        .absolute_times = true,
                                        .coarse_times = true};
    log_open(trace, state, sizeof(log_t), &FORMAT);
}

const format_t HEX_LINES_FORMAT = {.name = "hex lines",
                                   .match = match,
                                   .state_size = sizeof(log_t),
                                   .open = open_log,
                                   .step = log_step};
