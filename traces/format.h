// The interface between traces/ and the reader of one file format: what a reader must implement,
// and the functions that it can call. To add a format, write one file that defines a format_t, and
// add it to the table in formats.c.
#ifndef TRACES_FORMAT_H
#define TRACES_FORMAT_H

#include "traces/source.h"
#include "traces/trace.h"

typedef enum {
    MATCH_NONE,
    MATCH_LIKELY, // The text looks like this format, but a certain match would win.
    MATCH_CERTAIN // The input has this format's signature or header.
} format_match_t;

typedef struct {
    const char *name;
    // Tells how well the start of the input matches this format. `prefix` may end in the middle of
    // a line.
    format_match_t (*match)(text_t prefix);
    // Tells whether one line belongs to this format. If several formats are likely, the one that
    // claims the most lines wins. If this is null, `match` is called on each line instead.
    bool (*claims)(text_t line);
    // A format that is a ZIP archive sets this instead of `match` and `claims`. It is the name of a
    // file that such an archive always contains.
    const char *member;
    // The size of the reader's state, which is zeroed and passed to the three functions below.
    size_t state_size;
    // Reads the file's header, and records what it learns through trace_describe.
    void (*open)(trace_t *trace, void *state);
    // Reads a limited amount of input, such as one line or one block, and emits its events. Returns
    // false at the end of the input.
    bool (*step)(trace_t *trace, void *state);
    // Releases the reader's resources. It is called exactly once, even if `open` failed. It may be
    // null.
    void (*close)(void *state);
} format_t;

// Returns the input's bytes, or null if the input is a folder. The folder's path is then
// trace_info(trace)->name.
source_t *trace_source(trace_t *trace);
const trace_options_t *trace_options(const trace_t *trace);
trace_info_t *trace_describe(trace_t *trace);

// Adds an event to the queue, and returns it so that the caller can fill in its payload, which
// starts zeroed. Never returns null.
event_t *trace_emit(trace_t *trace, event_kind_t kind, uint64_t time_ns, uint32_t line);

// Records that the capture lost traffic here: queues an EVENT_GAP, and counts it in the input's
// input_evidence_t.
void trace_gap(trace_t *trace, uint64_t time_ns, uint32_t line);

// Records that a line was skipped, so that one warning at the end of the input can report all such
// lines. If `may_be_traffic` is set, the line is also counted in the input's
// `evidence.unread_lines`, which tells the diagnosis that traffic may be missing.
void trace_skip_line(trace_t *trace, uint32_t line, bool may_be_traffic);

// Stops the reading with an error message. Only the first error is kept. Pass 0 for a line or
// column that should not appear in the message. Control characters in the message are replaced.
// Always returns false, so that a reader can write `return trace_fail(...)`.
bool trace_fail(trace_t *trace, uint32_t line, uint32_t column, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Sets the current error aside, so that reading can go on. The error is reported at the end of the
// input, unless another error occurs first. Returns true if an error has been set aside.
bool trace_postpone_failure(trace_t *trace);

// Reports a warning to the user. Later warnings with the same format string are suppressed.
void trace_warn(trace_t *trace, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Reports a warning as trace_warn does, but does not suppress repeats.
void trace_warn_again(trace_t *trace, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Opens a sound file for an EVENT_AUDIO, and stores its index in `*clip`. Returns null on success,
// or the reason why the file cannot be played.
const char *trace_add_clip(trace_t *trace, const char *path, uint32_t *clip);

#endif
