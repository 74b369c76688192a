// Tables of levels, a row for each sample or change: sigrok's, Saleae's, DSView's and Kingst's.
#include <stdio.h>
#include <string.h>

#include "traces/csv.h"
#include "traces/waveform/wave.h"

enum { ASSUMED_RATE_HZ = 1000000 };

typedef struct {
    char delimiter;
    size_t time_column;
    int shift; // the power of ten from the time column's unit to ns
    uint64_t rate_hz, rows;
    uint64_t level_columns; // a bit for each
    int64_t origin_ns, last_ns;
    uint64_t levels;
    wave_t wave;
} samples_t;

static bool is_level(text_t field) {
    const bool whole = field.length == 1 || text_is(text_after(field, field.length > 0), ".0");
    return whole && (field.at[0] == '0' || field.at[0] == '1' || (field.at[0] | 0x20) == 'x');
}

// The columns that hold a level, if there are at least two.
static uint64_t levels_in(text_t line, char delimiter) {
    row_t row;
    csv_split(line, delimiter, &row);
    uint64_t columns = 0;
    for (size_t i = 0; i < row.count && i < MAX_CHANNELS; i++) {
        columns |= (uint64_t)is_level(row.fields[i]) << i;
    }
    return (columns & (columns - 1)) != 0 ? columns : 0;
}

static match_t match(text_t prefix) {
    enum { MOST_LINES = 50, ENOUGH_ROWS = 3 };
    int rows = 0;
    for (int lines = 0; lines < MOST_LINES && prefix.length > 0 && rows < ENOUGH_ROWS; lines++) {
        const text_t line = text_line(&prefix);
        rows += !text_starts(line, "#") && levels_in(line, csv_delimiter(line)) != 0;
    }
    return rows == ENOUGH_ROWS ? MATCH_LIKELY : MATCH_NONE;
}

// sigrok may give only "Time": its unit is then the largest that is no longer than a sample.
static int unit_of(text_t title, uint64_t rate_hz) {
    static const char *const UNITS[][2] = {{"ns", "nano"}, {"us", "micro"}, {"ms", "milli"}};
    for (int i = 0; i < 3; i++) {
        if (text_has(title, UNITS[i][0]) || text_starts(title, UNITS[i][1])) {
            return 3 * i;
        }
    }
    if (text_has(title, "[s]") || text_has(title, "(s)") || text_starts(title, "seconds")) {
        return SECONDS_TO_NS;
    }
    int shift = SECONDS_TO_NS;
    for (uint64_t per_second = 1; per_second < rate_hz; per_second *= 1000) {
        shift -= 3;
    }
    return shift;
}

static void name_channels(trace_t *trace, samples_t *samples, const row_t *header, text_t listed) {
    for (unsigned column = 0; column < MAX_CHANNELS; column++) {
        if ((samples->level_columns >> column) & 1) {
            char number[8];
            snprintf(number, sizeof number, "%u", column);
            const text_t from_comment = text_trim(text_split(&listed, ','));
            const text_t title = header->fields[column];
            wave_name_channel(&samples->wave, trace, column,
                              title.length > 0 && !text_is(title, "logic") ? title
                              : from_comment.length > 0                    ? from_comment
                                                                           : text_of(number));
        }
    }
}

// Everything above the first row of levels: comments that start with a semicolon, and the titles.
static void open_samples(trace_t *trace, void *state) {
    samples_t *samples = state;
    text_t listed = text_of("");
    text_t titles = text_of("");
    text_t rest = source_peek(trace_source(trace), 1);
    text_t line = text_line(&rest);
    for (; rest.length > 0; line = text_line(&rest)) {
        text_t value = line;
        const text_t key = text_split(&value, ':');
        const bool numbered =
            text_starts(line, "time") || text_has(line, "seconds"); // channels 0, 1...
        if (text_starts(line, "; Channels")) {
            listed = value;
        } else if (text_starts(line, "; Sample") && text_has(key, "rate")) {
            parse_frequency(text_trim(value), &samples->rate_hz);
        } else if (!numbered && levels_in(line, csv_delimiter(line)) != 0) {
            break;
        } else if (!text_starts(line, ";") && csv_split(line, csv_delimiter(line), &(row_t){0})) {
            titles = line;
        }
    }
    samples->delimiter = csv_delimiter(line);
    samples->level_columns = levels_in(line, samples->delimiter);
    row_t header;
    csv_split(titles, samples->delimiter, &header);
    samples->time_column = csv_column(&header, "time");
    if (samples->time_column == NO_COLUMN && text_has(header.fields[0], "seconds")) {
        samples->time_column = 0;
    }
    if (samples->time_column == NO_COLUMN && !(samples->level_columns & 1) && header.count == 0) {
        samples->time_column = 0;
    }
    samples->level_columns &=
        ~(samples->time_column < MAX_CHANNELS ? UINT64_C(1) << samples->time_column : 0);
    samples->shift = unit_of(header.fields[samples->time_column], samples->rate_hz);
    if (samples->time_column == NO_COLUMN && samples->rate_hz == 0) {
        samples->rate_hz = ASSUMED_RATE_HZ;
        trace_warn(trace, 0, "it records neither times nor a sample rate; times assume 1 MHz");
    }
    name_channels(trace, samples, &header, listed);
    wave_begin(&samples->wave, trace);
    for (text_t above; source_peek(trace_source(trace), 1).at < line.at;) {
        source_line(trace_source(trace), &above);
    }
}

// "2022-06-24T18:51:08.852112100+00:00", as the time of day; a capture may pass one midnight.
static bool parse_iso_time(const samples_t *samples, text_t text, int64_t *ns) {
    enum { DAY_S = 86400 };
    uint64_t hours;
    uint64_t minutes;
    text_split(&text, 'T');
    const bool valid = parse_digits(text_split(&text, ':'), 10, &hours) &&
                       parse_digits(text_split(&text, ':'), 10, &minutes) && hours < 24 &&
                       minutes < 60;
    text = text_split(&text, '+');
    text = text_split(&text, '-');
    if (!valid || !parse_scaled(text_split(&text, 'Z'), SECONDS_TO_NS, ns)) {
        return false;
    }
    *ns += (int64_t)((hours * 60 + minutes) * 60 * NS_PER_S);
    *ns += *ns < samples->origin_ns ? (int64_t)(DAY_S * NS_PER_S) : 0;
    return true;
}

static bool read_time(samples_t *samples, text_t text) {
    int64_t ns = 0;
    const bool iso = text_has(text, ":");
    if (samples->time_column == NO_COLUMN) {
        ns = (int64_t)((double)samples->rows * NS_PER_S / (double)samples->rate_hz);
    } else if (!(iso ? parse_iso_time(samples, text, &ns)
                     : parse_scaled(text, samples->shift, &ns))) {
        return false;
    }
    samples->origin_ns = samples->rows == 0 && (iso || ns < 0) ? ns : samples->origin_ns;
    const bool in_order = ns - samples->origin_ns >= samples->last_ns;
    samples->last_ns = ns - samples->origin_ns;
    return in_order;
}

static bool step(trace_t *trace, void *state) {
    samples_t *samples = state;
    text_t line;
    row_t row;
    if (!source_line(trace_source(trace), &line)) {
        return wave_finish(&samples->wave, (uint64_t)samples->last_ns);
    }
    if (text_starts(line, "; ") || !csv_split(line, samples->delimiter, &row)) {
        return true;
    }
    const uint32_t number = source_line_number(trace_source(trace));
    const text_t time = row.fields[samples->time_column];
    if (!read_time(samples, time)) {
        return trace_fail(trace, number, (uint32_t)(time.at - line.at + 1),
                          "expected a time no earlier than the last, but found '%.*s'",
                          TEXT_ARGS(time));
    }
    uint64_t levels = 0;
    for (uint64_t left = samples->wave.watched; left != 0; left &= left - 1) {
        const text_t field = row.fields[__builtin_ctzll(left)];
        if (!is_level(field)) {
            return trace_fail(trace, number, (uint32_t)(field.at - line.at + 1),
                              "expected a level, 0 or 1, but found '%.*s'", TEXT_ARGS(field));
        }
        levels |= field.at[0] != '0' ? left & -left : 0;
    }
    if (samples->rows++ == 0 || levels != samples->levels) {
        wave_feed(&samples->wave, (uint64_t)samples->last_ns, levels);
    }
    samples->levels = levels;
    return true;
}

const format_t SAMPLE_CSV_FORMAT = {"CSV of levels", match, sizeof(samples_t),
                                    open_samples,    step,  NULL};
