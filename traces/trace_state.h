// The private definition of trace_t. It is shared by trace.c, which runs a format's reader, and
// format.c, which collects the reader's events, warnings and errors.
#ifndef TRACES_TRACE_STATE_H
#define TRACES_TRACE_STATE_H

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

#endif
