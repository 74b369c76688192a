#include "traces/exports/stamp.h"

#include <string.h>

#include "base/numbers.h"
#include "base/units.h"

static bool take_char(text_t *text, const char *any_of) {
    const bool found =
        text->length > 0 && text->at[0] != '\0' && strchr(any_of, text->at[0]) != NULL;
    *text = text_after(*text, found);
    return found;
}

static text_t take_digit_run(text_t *text) {
    text_t digits = {text->at, 0};
    while (take_char(text, "0123456789")) {
        digits.length++;
    }
    return digits;
}

static bool take_number(text_t *text, uint64_t most, uint64_t *value) {
    return parse_digits(take_digit_run(text), 10, value) && *value <= most;
}

static void skip_date(text_t *text) {
    text_t rest = *text;
    if (take_digit_run(&rest).length > 0 && take_char(&rest, "-/") &&
        take_digit_run(&rest).length > 0 && take_char(&rest, "-/") &&
        take_digit_run(&rest).length > 0 && take_char(&rest, " T")) {
        *text = rest;
    }
}

// Parses a fraction of a second, and returns it in ns. Some loggers split the digits into groups,
// as in ".234,567".
static uint64_t take_fraction(text_t *text) {
    uint64_t ns = 0;
    uint64_t place = NS_PER_S;
    while (text->length > 1 && digit_of(text->at[1]) < 10 && take_char(text, ".,:")) {
        for (text_t digits = take_digit_run(text); digits.length > 0;
             digits = text_after(digits, 1)) {
            place /= 10;
            ns += place * digit_of(digits.at[0]);
        }
    }
    return ns;
}

static bool take_time(text_t *text, bool in_brackets, uint64_t *ns) {
    enum { MOST_HOURS = 9999, MOST_SECONDS = 1000000000 };
    text_t rest = *text;
    const text_t word = text_word(&rest);
    // A lone 0 is a valid duration, but it is not a time stamp, because it has no unit.
    if (word.length > 1 && parse_duration(word, ns)) {
        *text = rest;
        return true;
    }
    uint64_t seconds;
    uint64_t minutes;
    uint64_t hours;
    skip_date(text);
    if (!take_number(text, MOST_SECONDS, &seconds)) {
        return false;
    }
    if (take_char(text, ":")) {
        hours = seconds;
        if (hours > MOST_HOURS || !take_number(text, 59, &minutes) || !take_char(text, ":") ||
            !take_number(text, 60, &seconds)) {
            return false;
        }
        seconds += (hours * 60 + minutes) * 60;
    } else if (!in_brackets || !text_starts(*text, ".")) {
        return false;
    }
    *ns = seconds * NS_PER_S + take_fraction(text);
    return true;
}

// Parses the prefix of ESP-IDF's logger, such as "I (320) ". It consists of the log level and the
// milliseconds since boot.
static bool take_esp_idf_stamp(text_t *line, int64_t *time_ns) {
    text_t rest = text_trim(*line);
    uint64_t ms;
    if (!take_char(&rest, "EWIDV") || !take_char(&rest, " ") || !take_char(&rest, "(") ||
        !take_number(&rest, UINT32_MAX, &ms) || !take_char(&rest, ")")) {
        return false;
    }
    *line = text_trim(rest);
    *time_ns = (int64_t)(ms * NS_PER_MS);
    return true;
}

bool take_stamp(text_t *line, int64_t *time_ns) {
    if (take_esp_idf_stamp(line, time_ns)) {
        return true;
    }
    text_t rest = text_trim(*line);
    const bool in_brackets = take_char(&rest, "[");
    uint64_t ns;
    rest = text_trim(rest);
    if (!take_time(&rest, in_brackets, &ns) || (in_brackets && !take_char(&rest, "]"))) {
        return false;
    }
    rest = text_trim(rest);
    rest = text_after(rest, text_starts(rest, "->"));
    take_char(&rest, ">:");
    *line = text_trim(rest);
    *time_ns = (int64_t)ns;
    return true;
}

void log_at_stamp(log_t *log, int64_t time_ns) {
    const int64_t day_ns = INT64_C(86400) * (int64_t)NS_PER_S;
    if (log->has_origin && time_ns < day_ns && time_ns < log->latest_ns) {
        time_ns += (log->latest_ns - time_ns + day_ns / 2) / day_ns * day_ns;
    }
    log_at(log, time_ns);
}
