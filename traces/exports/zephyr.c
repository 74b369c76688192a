// Reads the log that Zephyr prints with CONFIG_I2C_DUMP_MESSAGES. A transfer starts with a line
// such as "I2C msg: i2c0, addr=50". Each of its buffers then has a line such as "W Sr P len=02:",
// followed by its single byte or by a hex dump.
#include "base/numbers.h"
#include "traces/exports/stamp.h"

typedef struct {
    log_t log;
    bool has_address, stops; // `stops` means that a STOP follows the current buffer.
    uint8_t address;
    // The current buffer's length, and how many of its bytes are still to come.
    uint64_t length, missing;
} zephyr_t;

// Finishes the current buffer, and reports a gap if some of its bytes are missing. A read with no
// bytes at all is not a gap, because older versions of Zephyr do not print the data of reads.
static void end_buffer(zephyr_t *zephyr) {
    enum { MOST_UNSEEN = 256 };
    log_t *log = &zephyr->log;
    if (log->reading && zephyr->missing == zephyr->length && zephyr->missing <= MOST_UNSEEN) {
        for (; zephyr->missing > 0; zephyr->missing--) {
            log_unseen_read(log);
        }
    }
    if (zephyr->missing > 0) {
        log_warn(log, "the log is missing some bytes of the previous message; increase the size of "
                      "Zephyr's log buffer (CONFIG_LOG_BUFFER_SIZE)");
        log_gap(log);
    }
    if (zephyr->stops) {
        log_stop(log);
    }
    zephyr->stops = false;
    zephyr->missing = 0;
}

static void finish(log_t *log) {
    end_buffer((zephyr_t *)log);
    log_stop(log);
}

static bool read_bytes(zephyr_t *zephyr, text_t bytes) {
    uint8_t value;
    for (text_t word = text_word(&bytes); word.length > 0; word = text_word(&bytes)) {
        if (zephyr->missing == 0 || !is_hex_byte(word, &value)) {
            return log_unread(&zephyr->log);
        }
        zephyr->missing--;
        log_byte(&zephyr->log, value);
    }
    return true;
}

// Returns the text after the labels that the logger adds, each of which ends in a colon.
static text_t after_labels(text_t text) {
    while (text_has(text, ":")) {
        text_split(&text, ':');
    }
    return text;
}

// Parses the line that begins a buffer. Consecutive buffers in the same direction form one message,
// unless a repeated START (Sr) separates them.
static bool read_buffer(zephyr_t *zephyr, text_t flags, text_t rest) {
    log_t *log = &zephyr->log;
    const text_t direction = text_word(&flags);
    const bool read = text_is(direction, "R");
    text_t flag = text_word(&flags);
    const bool restarts = text_is(flag, "Sr");
    flag = restarts ? text_word(&flags) : flag;
    if (!read && !text_is(direction, "W")) {
        return text_has(log->line, "i2c") ? log_unread(log) : log_stray(log);
    }
    end_buffer(zephyr);
    if (!zephyr->has_address || (flag.length > 0 && !text_is(flag, "P")) ||
        !parse_digits(text_split(&rest, ':'), 16, &zephyr->length)) {
        return log_unread(log);
    }
    zephyr->stops = flag.length > 0;
    zephyr->missing = zephyr->length;
    return ((log->master.in_transfer && !restarts && read == log->reading) ||
            log_address(log, direction, zephyr->address, read)) &&
           read_bytes(zephyr, rest);
}

// Returns true for a line of a hex dump, which has two-digit bytes, then a vertical bar, then the
// same bytes as text.
static bool is_dump(text_t line) {
    const bool has_bar = text_has(line, "|");
    text_t bytes = after_labels(text_split(&line, '|'));
    const text_t first = text_word(&bytes);
    uint8_t value;
    return has_bar && first.length == 2 && is_hex_byte(first, &value);
}

static bool has_run_together(text_t line) {
    const int kinds = text_has(line, "addr=") + text_has(line, "len=") +
                      text_has(line, "contents:") + text_has(line, "|");
    text_split_at(&line, "len=");
    return kinds > 1 || text_has(line, "len=");
}

static bool read_line(log_t *log, text_t line) {
    zephyr_t *zephyr = (zephyr_t *)log;
    int64_t time_ns;
    const bool has_stamp = take_stamp(&line, &time_ns);
    text_t rest = line;
    if (has_run_together(line)) {
        log_unread(log);
    }
    if (text_has(line, "I2C msg:")) {
        finish(log);
        if (has_stamp) {
            log_at(log, time_ns);
        }
        text_split_at(&rest, "addr=");
        zephyr->has_address = is_hex_byte(text_trim(rest), &zephyr->address);
        return zephyr->has_address || log_unread(log);
    }
    if (is_dump(line) && zephyr->missing > 0) {
        return read_bytes(zephyr, after_labels(text_split(&rest, '|')));
    }
    if (text_has(line, " len=")) {
        const text_t flags = after_labels(text_split_at(&rest, "len="));
        return read_buffer(zephyr, flags, rest);
    }
    if (text_has(line, "messages dropped")) {
        finish(log);
        zephyr->has_address = false;
        log_warn(log, "Zephyr's logger dropped messages here; increase the size of its buffer "
                      "(CONFIG_LOG_BUFFER_SIZE)");
        log_gap(log);
        return true;
    }
    return text_trim(line).length == 0 || text_has(line, "contents:") || log_other(log);
}

static format_match_t match(text_t prefix) {
    return text_has(prefix, "I2C msg: ") && text_has(prefix, ", addr=") ? MATCH_LIKELY : MATCH_NONE;
}

static bool claims(text_t line) {
    return match(line) != MATCH_NONE || text_has(line, " len=") || is_dump(line);
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.read_line = read_line,
                                        .finish = finish,
                                        .addressing = ADDRESSES_7_BIT,
                                        .coarse_times = true};
    log_open(trace, state, sizeof(zephyr_t), &FORMAT);
}

const format_t ZEPHYR_FORMAT = {.name = "Zephyr log",
                                .match = match,
                                .claims = claims,
                                .state_size = sizeof(zephyr_t),
                                .open = open_log,
                                .step = log_step};
