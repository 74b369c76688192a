// What a format's reader implements, and what it may call. A new format is one file that defines a
// format_t, and one row in the table of formats.
#ifndef TRACES_FORMAT_H
#define TRACES_FORMAT_H

#include "traces/source.h"
#include "traces/trace.h"

typedef enum {
    MATCH_NONE,
    MATCH_LIKELY, // the shape fits; a certain match of another format wins
    MATCH_CERTAIN // a signature or a header
} match_t;

typedef struct {
    const char *name;
    // Judges the input's first bytes, which may end inside a line.
    match_t (*match)(text_t prefix);
    // Of several likely formats, the one that claims the most lines wins. Null: those that match.
    bool (*claims)(text_t line);
    const char *member; // in place of those, for a ZIP archive: one that it always has
    size_t state_size;  // zeroed memory that the three functions below share
    // Reads the header, and fills in trace_describe.
    void (*open)(trace_t *trace, void *state);
    // Reads a bounded piece, such as a line or a block, and emits its events. False at the end.
    bool (*step)(trace_t *trace, void *state);
    // Called once whatever happened, even after a failed open. May be null.
    void (*close)(void *state);
} format_t;

source_t *trace_source(trace_t *trace); // null for a folder, whose path is the info's name
const trace_options_t *trace_options(const trace_t *trace);
trace_info_t *trace_describe(trace_t *trace);

// Queues an event, for the caller to complete; its payload starts zeroed. Never null.
event_t *trace_emit(trace_t *trace, event_kind_t kind, uint64_t time_ns, uint32_t line);

// Queues an EVENT_GAP, and counts it in the evidence.
void trace_gap(trace_t *trace, uint64_t time_ns, uint32_t line);

// Counts a line that gave no events, for a warning at the end. One that may have held traffic is
// also counted in the evidence.
void trace_leave_out(trace_t *trace, uint32_t line, bool may_be_traffic);

// Ends the reading. The first failure is kept. A line or column of 0 is left out of the message.
// Control characters in the message are replaced. Returns false, for a step to pass on.
bool trace_fail(trace_t *trace, uint32_t line, uint32_t column, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Takes back a failure, and lets it stand again at the end of the input unless another does.
// Returns whether there is one.
bool trace_postpone_failure(trace_t *trace);

// Only the first warning with each format string is passed on.
void trace_warn(trace_t *trace, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// The same, but it is always passed on.
void trace_warn_again(trace_t *trace, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Loads a sound file for EVENT_AUDIO. Returns null, or why it cannot be played.
const char *trace_add_clip(trace_t *trace, const char *path, uint32_t *clip);

#endif
