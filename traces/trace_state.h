// The private definition of trace_t. It is shared by trace.c, which runs a format's reader, and by
// format.c and master.c, which collect the reader's events, warnings and errors.
#ifndef TRACES_TRACE_STATE_H
#define TRACES_TRACE_STATE_H

#include <string.h>

#include "traces/format.h"

enum { BATCH = 256, MAX_WARNINGS = 32, MAX_CLIPS = 256, MESSAGE_SIZE = 1024 };

struct trace {
    trace_options_t options;
    trace_info_t info;
    source_t *source;
    const format_t *format;
    void *state;
    bool input_is_closed, ended;
    event_t *queue;
    size_t count, capacity;
    event_t overflow; // trace_emit returns this dummy event once reading has failed.
    occurrences_t unread_lines, other_lines;
    uint32_t last_skipped_line;
    const char *warned[MAX_WARNINGS];
    audio_clip_t *clips[MAX_CLIPS];
    char *clip_paths[MAX_CLIPS];
    char error[MESSAGE_SIZE], postponed_error[MESSAGE_SIZE];
};

// Returns the place for the next event when the queue is full, the time is too late or reading has
// failed.
event_t *trace_make_room(trace_t *trace, uint64_t time_ns, uint32_t line);

// The body of trace_emit. It is inline so that master.c can queue a byte without a further call.
static inline event_t *trace_queue_event(trace_t *trace, event_kind_t kind, uint64_t time_ns,
                                         uint32_t line) {
    const bool is_usual =
        trace->count < trace->capacity && time_ns <= TIME_LIMIT_NS && trace->error[0] == '\0';
    event_t *event =
        is_usual ? &trace->queue[trace->count++] : trace_make_room(trace, time_ns, line);
    memset(event, 0, sizeof *event);
    event->time_ns = time_ns;
    event->line = line;
    event->kind = kind;
    return event;
}

#endif
