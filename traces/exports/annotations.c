// Reads the annotations of sigrok's I2C decoder, such as "Address write: 50", as saved by
// sigrok-cli, PulseView and DSView. They may be plain lines or the rows of a table. In this file, a
// "note" is one annotation.
#include <ctype.h>
#include <string.h>

#include "base/numbers.h"
#include "base/units.h"
#include "traces/exports/log.h"

// PulseView writes neighbouring annotations out of order, so this many are buffered and sorted
// before the first is used.
enum { WINDOW = 64 };

typedef enum {
    NOTE_START,
    NOTE_REPEAT,
    NOTE_STOP,
    NOTE_ACK,
    NOTE_NACK,
    NOTE_ADDRESS,
    NOTE_DATA,
    // A single bit or the direction. These are ignored, because other annotations repeat them.
    NOTE_DETAIL,
    NOTE_NONE
} note_kind_t;

// Returns true for the annotations that become events: all but the details and unknown text.
static bool is_bus_note(note_kind_t kind) {
    return kind < NOTE_DETAIL;
}

static bool has_byte_value(note_kind_t kind) {
    return kind == NOTE_ADDRESS || kind == NOTE_DATA;
}

typedef struct {
    note_kind_t kind;
    uint8_t value;
    bool read, timed;
    uint32_t line;
    int64_t order, time_ns;
} annotation_t;

typedef struct {
    log_t log;
    bool has_played, repeated, is_pulseview;
    // The power of ten that converts a row's time to ns: 9 for seconds, or 0 for ns. It is not used
    // for PulseView's tables, whose rows are ordered by sample number instead.
    int time_shift;
    int64_t last_order;
    size_t count;
    annotation_t notes[WINDOW];
} annotations_t;

static const char *const PULSEVIEW_TITLES[] = {"sample", "value", "time", NULL};
static const char *const TIME_TITLES[] = {"time", NULL};

static note_kind_t kind_of(text_t text) {
    static const char *const NAMES[] = {"Start", "Start repeat", "Stop", "ACK", "NACK"};
    for (note_kind_t kind = NOTE_START; kind <= NOTE_NACK; kind++) {
        if (text_is(text, NAMES[kind])) {
            return kind;
        }
    }
    if (text_is(text, "Read") || text_is(text, "Write") || text_is(text, "0") ||
        text_is(text, "1")) {
        return NOTE_DETAIL;
    }
    if (text_starts(text, "Address read:") || text_starts(text, "Address write:")) {
        return NOTE_ADDRESS;
    }
    return text_starts(text, "Data read:") || text_starts(text, "Data write:") ? NOTE_DATA
                                                                               : NOTE_NONE;
}

static bool has_note(text_t text) {
    return text_has(text, "ACK") || text_has(text, "Start") || text_has(text, "Stop") ||
           text_has(text, " write") || text_has(text, " read");
}

// Removes the earliest annotation from the buffer, and turns it into a bus event. An address begins
// a new transfer unless a repeated START came before it, because the user may have filtered out the
// START annotations.
static bool play_first(annotations_t *notes) {
    log_t *log = &notes->log;
    const annotation_t note = notes->notes[0];
    memmove(notes->notes, notes->notes + 1, --notes->count * sizeof note);
    log->master.line = note.line;
    if (notes->has_played && note.order < notes->last_order) {
        log_warn(log, "this line is too far out of order to be put in its place; sort the file by "
                      "sample number");
    }
    notes->has_played = true;
    notes->last_order = note.order;
    if (note.timed) {
        log_at(log, note.time_ns);
        if (notes->is_pulseview) {
            trace_describe(log->trace)->evidence.times = BASIS_APPROXIMATE;
        }
    }
    log->survey.has_stops = log->survey.has_stops || note.kind == NOTE_STOP;
    if (note.kind == NOTE_ACK || note.kind == NOTE_NACK) {
        log->survey.has_acks = true;
        log_ack(log, note.kind == NOTE_ACK);
    } else if (note.kind == NOTE_DATA) {
        log_byte(log, note.value);
    } else if (note.kind == NOTE_REPEAT) {
        notes->repeated = true;
    } else {
        if (note.kind != NOTE_ADDRESS || !notes->repeated) {
            log_stop(log);
        }
        notes->repeated = false;
    }
    return note.kind != NOTE_ADDRESS || log_address(log, text_of(""), note.value, note.read);
}

static bool add(annotations_t *notes, text_t text, annotation_t note) {
    note.kind = kind_of(text);
    note.line = notes->log.master.line;
    if (!is_bus_note(note.kind)) {
        return note.kind == NOTE_DETAIL || log_unread(&notes->log);
    }
    note.read = text_has(text_split(&text, ':'), "read");
    if (has_byte_value(note.kind) && !log_hex(&notes->log, text_trim(text), &note.value)) {
        return false;
    }
    size_t place = notes->count++;
    for (; place > 0 && notes->notes[place - 1].order > note.order; place--) {
        notes->notes[place] = notes->notes[place - 1];
    }
    notes->notes[place] = note;
    return notes->count < WINDOW || play_first(notes);
}

// Reads one row of a table. The rows of PulseView's table are sorted by sample number, because its
// times are too coarse to give their order.
static bool read_row(annotations_t *notes, text_t line) {
    const table_t *table = &notes->log.table;
    row_t row;
    annotation_t note = {0};
    if (!csv_split(line, table->delimiter, &row)) {
        return true;
    }
    if (!parse_scaled(row.fields[table->columns[0]], notes->time_shift, &note.order)) {
        return has_note(line) ? log_unread(&notes->log) : log_other(&notes->log);
    }
    if (notes->is_pulseview) {
        uint64_t time_ns = 0;
        note.timed = parse_duration(row.fields[table->columns[2]], &time_ns);
        note.time_ns = (int64_t)time_ns;
        return add(notes, row.fields[table->columns[1]], note);
    }
    note.timed = true;
    note.time_ns = note.order;
    bool valid = true;
    bool has_text = row.count > table->columns[0] + 1;
    for (size_t column = 0; valid && column < row.count; column++) {
        const text_t text = row.fields[column];
        if (column > table->columns[0] ? text.length > 0 : is_bus_note(kind_of(text))) {
            has_text = true;
            valid = add(notes, text, note);
        }
    }
    if (!has_text) {
        log_unread(&notes->log);
    }
    return valid;
}

// Checks whether a line is a table's header. An ordinary remark may also start with "Time,", so a
// second header replaces the first only if it names a unit of time or the decoder's Address/Data
// row.
static bool read_header(annotations_t *notes, text_t line) {
    table_t *table = &notes->log.table;
    if (csv_header(table, line, PULSEVIEW_TITLES, 2)) {
        notes->is_pulseview = true;
        return true;
    }
    row_t row;
    csv_split(line, csv_delimiter(line), &row);
    const bool may_displace = text_has(line, "s]") || text_has(line, "Address/Data");
    if (row.count < 2 || (table->delimiter != '\0' && !may_displace) ||
        !csv_header(table, line, TIME_TITLES, 1)) {
        return false;
    }
    notes->is_pulseview = false;
    notes->time_shift = text_has(line, "[ns]") ? 0 : SECONDS_TO_NS;
    return true;
}

// Returns a line's annotation without the labels before it, as in "4072-4152 I2C: Address/Data:
// Data write: 20". Some versions of sigrok-cli put the annotation in quotes, followed by its
// abbreviations.
static text_t text_after_labels(text_t line) {
    while (kind_of(line) == NOTE_NONE && line.length > 0) {
        text_split(&line, ':');
        line = text_trim(line);
        if (text_starts(line, "\"")) {
            line = text_after(line, 1);
            return text_split(&line, '"');
        }
    }
    return line;
}

// The parts of a plain line of annotations, as opposed to a row of a table.
typedef struct {
    text_t labels, text; // `text` is the annotation, or empty if the line has none.
    bool is_numbered;
    int64_t first_sample;
    uint64_t decoder; // A hash of the first label, which names the decoder.
} plain_line_t;

static plain_line_t parse_plain(text_t line) {
    line = text_trim(line);
    plain_line_t plain = {.text = text_after_labels(line)};
    plain.labels = (text_t){line.at, (size_t)(plain.text.at - line.at)};
    text_t start = line;
    plain.is_numbered = parse_scaled(text_split(&start, '-'), 0, &plain.first_sample);
    text_t labels = plain.labels;
    text_t decoder = text_split(&labels, ':');
    while (decoder.length > 0 && !isalpha((unsigned char)decoder.at[0])) {
        decoder = text_after(decoder, 1);
    }
    plain.decoder = text_hash(decoder);
    return plain;
}

static bool is_bus_decoder(const log_survey_t *survey, uint64_t decoder) {
    for (size_t i = 0; i < survey->decoder_count; i++) {
        if (survey->decoders[i] == decoder) {
            return true;
        }
    }
    return false;
}

// Finds out which labels (decoder names such as "i2c-1") belong to I2C decoders, and whether the
// lines have sample numbers. Other decoders and unrelated text also say "Start" and "Stop", so a
// label counts only if some line has both that label and an I2C address.
static void examine(log_t *log, text_t prefix) {
    log_survey_t *survey = &log->survey;
    int64_t numbered_lead = 0;
    while (prefix.length > 0) {
        const plain_line_t plain = parse_plain(text_line(&prefix));
        const bool is_row = text_has(plain.text, ",") || text_has(plain.text, ";");
        const note_kind_t kind = is_row ? NOTE_NONE : kind_of(plain.text);
        if (has_byte_value(kind)) {
            numbered_lead += plain.is_numbered ? 1 : -1;
        }
        if (kind == NOTE_ADDRESS && survey->decoder_count < MAX_DECODERS &&
            !is_bus_decoder(survey, plain.decoder)) {
            survey->decoders[survey->decoder_count++] = plain.decoder;
        }
    }
    survey->has_sample_numbers = numbered_lead > 0;
}

static bool read_plain(annotations_t *notes, text_t line) {
    log_t *log = &notes->log;
    const plain_line_t plain = parse_plain(line);
    // The line has no I2C annotation. It may come from another decoder, for example.
    if (plain.text.length == 0) {
        return text_has(line, "i2c") || text_has(line, "I²C") || has_note(line) ? log_unread(log)
                                                                                : log_other(log);
    }
    const note_kind_t kind = kind_of(plain.text);
    if (has_note(plain.labels)) { // Two lines have been joined into one.
        log_unread(log);
    }
    if (is_bus_note(kind) &&
        ((!has_byte_value(kind) && !is_bus_decoder(&log->survey, plain.decoder)) ||
         (log->survey.has_sample_numbers && !plain.is_numbered))) {
        return log_unread(log);
    }
    return add(notes, plain.text,
               (annotation_t){.order = log->survey.has_sample_numbers ? plain.first_sample : 0});
}

static bool read_line(log_t *log, text_t line) {
    annotations_t *notes = (annotations_t *)log;
    if (text_trim(line).length == 0) {
        return true;
    }
    if (log->survey.decoder_count > 0) {
        return read_plain(notes, line);
    }
    if (notes->count == 0 && read_header(notes, line)) {
        return true;
    }
    if (log->table.delimiter != '\0') {
        return read_row(notes, line);
    }
    return has_note(line) ? log_unread(log) : log_other(log);
}

static void finish(log_t *log) {
    annotations_t *notes = (annotations_t *)log;
    for (bool valid = true; valid && notes->count > 0;) {
        valid = play_first(notes);
    }
}

static format_match_t match(text_t prefix) {
    return text_has(prefix, "Address write: ") || text_has(prefix, "Address read: ") ? MATCH_LIKELY
                                                                                     : MATCH_NONE;
}

static bool claims(text_t line) {
    return match(line) != MATCH_NONE || text_has(line, "Data write: ") ||
           text_has(line, "Data read: ");
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {.examine = examine,
                                        .read_line = read_line,
                                        .addressing = ADDRESSES_EITHER,
                                        .finish = finish};
    log_open(trace, state, sizeof(annotations_t), &FORMAT);
}

const format_t ANNOTATIONS_FORMAT = {.name = "sigrok or DSView annotations",
                                     .match = match,
                                     .claims = claims,
                                     .state_size = sizeof(annotations_t),
                                     .open = open_log,
                                     .step = log_step};
