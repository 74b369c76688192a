// The annotations of sigrok's I2C decoder, as sigrok-cli, PulseView and DSView save them.
#include <string.h>

#include "traces/exports/log.h"

// PulseView writes neighbours out of order, so this many wait to be sorted.
enum { WINDOW = 64 };

typedef enum {
    NOTE_START,
    NOTE_REPEAT,
    NOTE_STOP,
    NOTE_ACK,
    NOTE_NACK,
    NOTE_ADDRESS,
    NOTE_DATA,
    NOTE_NONE
} note_kind_t;

typedef struct {
    note_kind_t kind;
    uint8_t value;
    bool read, timed;
    uint32_t line;
    int64_t order, time_ns;
} note_t;

typedef struct {
    log_t log;
    bool repeated, is_dsview;
    size_t count;
    note_t notes[WINDOW];
} annotations_t;

static const char *const PULSEVIEW_TITLES[] = {"sample", "value", "time", NULL};
static const char *const DSVIEW_TITLES[] = {"id", "time[ns]", NULL};

static note_kind_t kind_of(text_t text) {
    static const char *const NAMES[] = {"Start", "Start repeat", "Stop", "ACK", "NACK"};
    for (note_kind_t kind = NOTE_START; kind <= NOTE_NACK; kind++) {
        if (text_is(text, NAMES[kind])) {
            return kind;
        }
    }
    return text_starts(text, "Address read:") || text_starts(text, "Address write:") ? NOTE_ADDRESS
           : text_starts(text, "Data read:") || text_starts(text, "Data write:")     ? NOTE_DATA
                                                                                     : NOTE_NONE;
}

// Without START lines, which a filter can remove, each address begins a transfer.
static bool play_first(annotations_t *notes) {
    log_t *log = &notes->log;
    const note_t note = notes->notes[0];
    memmove(notes->notes, notes->notes + 1, --notes->count * sizeof note);
    log->master.line = note.line;
    if (note.timed) {
        log_at(log, note.time_ns);
    }
    log->progress.has_stops = log->progress.has_stops || note.kind == NOTE_STOP;
    if (note.kind == NOTE_ACK || note.kind == NOTE_NACK) {
        log->progress.has_acks = true;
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

static bool add(annotations_t *notes, text_t text, note_t note) {
    note.kind = kind_of(text);
    note.line = notes->log.master.line;
    if (note.kind == NOTE_NONE) {
        return true;
    }
    note.read = text_has(text_split(&text, ':'), "read");
    if (note.kind >= NOTE_ADDRESS && !log_hex(&notes->log, text_trim(text), &note.value)) {
        return false;
    }
    size_t place = notes->count++;
    for (; place > 0 && notes->notes[place - 1].order > note.order; place--) {
        notes->notes[place] = notes->notes[place - 1];
    }
    notes->notes[place] = note;
    return notes->count < WINDOW || play_first(notes);
}

// PulseView's times are coarse, and only order by its sample numbers is to be trusted.
static bool read_row(annotations_t *notes, text_t line) {
    const table_t *table = &notes->log.table;
    row_t row;
    note_t note = {0};
    csv_split(line, table->delimiter, &row);
    if (!notes->is_dsview) {
        uint64_t time_ns = 0;
        note.timed = parse_duration(row.fields[table->columns[2]], &time_ns);
        note.time_ns = (int64_t)time_ns;
        parse_scaled(row.fields[table->columns[0]], 0, &note.order);
        return add(notes, row.fields[table->columns[1]], note);
    }
    note.timed = parse_scaled(row.fields[table->columns[1]], 0, &note.time_ns);
    note.order = note.time_ns;
    bool valid = true;
    for (size_t column = 0; valid && column < row.count; column++) {
        valid = add(notes, row.fields[column], note);
    }
    return valid;
}

// The text follows any number of labels: "4072-4152 I2C: Address/Data: Data write: 20".
static text_t text_after_labels(text_t line) {
    do {
        text_split(&line, ':');
        line = text_trim(line);
    } while (line.length > 0 && kind_of(line) == NOTE_NONE);
    return line;
}

static bool read_line(log_t *log, text_t line) {
    annotations_t *notes = (annotations_t *)log;
    if (log->table.delimiter != '\0') {
        return read_row(notes, line);
    }
    if (notes->count == 0 && (csv_header(&log->table, line, PULSEVIEW_TITLES, 2) ||
                              csv_header(&log->table, line, DSVIEW_TITLES, 2))) {
        notes->is_dsview = text_has(line, "[ns]");
        return true;
    }
    note_t note = {0};
    text_t start = text_trim(line);
    parse_scaled(text_split(&start, '-'), 0, &note.order);
    return add(notes, text_after_labels(line), note);
}

static void finish(log_t *log) {
    annotations_t *notes = (annotations_t *)log;
    for (bool valid = true; valid && notes->count > 0;) {
        valid = play_first(notes);
    }
}

static match_t match(text_t prefix) {
    return text_has(prefix, "Address write: ") || text_has(prefix, "Address read: ") ? MATCH_LIKELY
                                                                                     : MATCH_NONE;
}

static void open_log(trace_t *trace, void *state) {
    static const log_format_t FORMAT = {
        .read_line = read_line, .addressing = ADDRESSES_EITHER, .finish = finish};
    log_open(trace, state, sizeof(annotations_t), &FORMAT);
}

const format_t ANNOTATIONS_FORMAT = {.name = "sigrok or DSView annotations",
                                     .match = match,
                                     .state_size = sizeof(annotations_t),
                                     .open = open_log,
                                     .step = log_step};
