// Reads a log that has one message per line, with the address first, such as "74 FD 0B". Firmware
// typically prints such a log to a serial monitor, so it may have time stamps, and other text
// between the messages.
#include "traces/exports/stamp.h"
#include "traces/led_driver.h"

static void examine(log_t *log, text_t prefix) {
    size_t page_selections;
    const hex_layout_t layout = log->survey.hex_layout = find_hex_layout(prefix, &page_selections);
    if (layout.first_column == FIRST_IS_DATA && trace_options(log->trace)->only_address == 0) {
        trace_fail(log->trace, 1, 1,
                   "these lines start with a register and have no address; name the one chip that "
                   "they were sent to, as in --chip is31fl3731@0x74, or print the address at the "
                   "start of each line");
    } else if (layout.first_column == FIRST_IS_DATA) {
        trace_warn(
            log->trace, 0,
            "the lines have no address, so every message is assumed to go to the chip at 0x%02X",
            trace_options(log->trace)->only_address);
    } else if (layout.first_column == FIRST_IS_COUNTER) {
        trace_warn(log->trace, 0,
                   "the first number on each line is assumed to be a time or a counter, and is "
                   "ignored; if it is a time, print it with its unit, as in 1234ms");
    }
    if (layout.is_decimal) {
        trace_warn(
            log->trace, 0,
            "the numbers are read as decimal, because they then look like an LED driver's traffic");
    }
}

// Returns true if the line is just a number that has nothing to do with the bus. A number alone
// counts as a probe of that address only if other lines send data to the address.
static bool is_lone_number(const log_t *log, const hex_line_t *line) {
    const address_counts_t *counts = &log->survey.addresses;
    if (line->has_tag || line->read) {
        return false;
    }
    if (!line->has_address) {
        return line->count == 1 && line->padded_count == 0;
    }
    return line->count == 0 &&
           (log->surveying || counts->writes[line->address] + counts->reads[line->address] == 0);
}

static void play(log_t *log, const hex_line_t *line) {
    text_t data = line->data;
    uint8_t value;
    for (text_t word = log_hex_word(&data); parse_logged_byte(word, log->survey.hex_layout, &value);
         word = log_hex_word(&data)) {
        log_byte(log, value);
        if (text_has(word, "*")) {
            log_ack(log, false);
        }
    }
    log_stop(log);
}

static bool read_line(log_t *log, text_t text) {
    const hex_line_t line = parse_hex_line(text, log->survey.hex_layout);
    if (line.is_empty) {
        return true;
    }
    if (!line.is_whole && line.has_address && line.count > 0 && !log->survey.has_messages &&
        !log->surveying) {
        // No line of the file is a valid message, so report the bad byte as an error.
        return log_hex_bytes(log, line.data);
    }
    if (!line.is_whole) {
        return line.has_address && is_driver_address(line.address) ? log_unread(log)
                                                                   : log_stray(log);
    }
    if (is_lone_number(log, &line)) {
        return log_other(log);
    }
    if (line.has_stamp) {
        log_at_stamp(log, line.time_ns);
    }
    if (line.has_address) {
        const bool read = line.read || (log->address_bits == 8 && (line.address & 1));
        if (!log_address(log, line.address_word, line.address, read)) {
            return false;
        }
    } else {
        log_address_byte(log, (uint8_t)(trace_options(log->trace)->only_address << 1 | line.read));
    }
    play(log, &line);
    return true;
}

static hex_line_t parse_usual(text_t text) {
    return parse_hex_line(text, (hex_layout_t){FIRST_IS_ADDRESS, false});
}

// Any text may contain numbers, so a match needs a further sign of I2C traffic, such as an "I2C:"
// tag, a page selection or a repeated address.
static format_match_t match(text_t prefix) {
    enum { ENOUGH_REPEATS = 3 };
    unsigned repeats[UINT8_MAX + 1] = {0};
    size_t lines = 0;
    size_t padded_writes = 0;
    bool has_numbers = false; // Some line starts with a number.
    for (text_t rest = prefix; rest.length > 0;) {
        const hex_line_t line = parse_usual(text_line(&rest));
        const bool is_padded_write =
            line.has_address && line.count > 0 && line.padded_count == line.count;
        if (lines == 0 && is_padded_write && !text_has(line.address_word, ":")) {
            return MATCH_LIKELY;
        }
        if (line.is_whole && line.count > 0 &&
            (line.has_tag || (line.has_stamp && is_driver_address(line.address)) ||
             (line.count == 2 && is_driver_paging(line.first_bytes[0], line.first_bytes[1])) ||
             (is_padded_write && ++repeats[line.address] == ENOUGH_REPEATS))) {
            return MATCH_LIKELY;
        }
        lines += !line.is_empty;
        has_numbers = has_numbers || line.has_address || is_counter(line.address_word);
        padded_writes += is_padded_write && line.is_whole && !text_has(line.address_word, ":");
    }
    if (!has_numbers) {
        return MATCH_NONE;
    }
    size_t page_selections;
    const hex_layout_t layout = find_hex_layout(prefix, &page_selections);
    return page_selections > 0 || layout.first_column == FIRST_IS_COUNTER ||
                   (padded_writes > 0 && 2 * padded_writes >= lines)
               ? MATCH_LIKELY
               : MATCH_NONE;
}

// Tells whether a line counts in favour of this format when several formats match the file. Only
// short messages count, because other formats wrap a long message onto lines that hold nothing but
// bytes, and all but the last of those lines are long.
static bool claims(text_t text) {
    enum { MOST_BYTES = 4 };
    const hex_line_t line = parse_usual(text);
    const hex_line_t counted = parse_hex_line(text, (hex_layout_t){FIRST_IS_COUNTER, false});
    return (line.is_whole && line.count > 0 && line.count <= MOST_BYTES) ||
           (counted.is_whole && counted.count > 0 && counted.count < MOST_BYTES);
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.examine = examine,
                                        .read_line = read_line,
                                        .addressing = ADDRESSES_EITHER,
                                        .absolute_times = true,
                                        .coarse_times = true};
    log_open(trace, state, sizeof(log_t), &FORMAT);
}

const format_t HEX_LINES_FORMAT = {.name = "hex lines",
                                   .match = match,
                                   .claims = claims,
                                   .state_size = sizeof(log_t),
                                   .open = open_log,
                                   .step = log_step};
