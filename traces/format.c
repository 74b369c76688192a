#include "traces/format.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traces/sound/audio.h"
#include "traces/trace_state.h"

static void format_message(const trace_t *trace, uint32_t line, uint32_t column, const char *text,
                           char message[MESSAGE_SIZE]) {
    char place[32] = "";
    if (line != 0) {
        snprintf(place, sizeof place, column != 0 ? ":%u:%u" : ":%u", line, column);
    }
    snprintf(message, MESSAGE_SIZE, "%s%s: %s", trace->info.name, place, text);
    for (char *at = message; *at != '\0'; at++) {
        if ((unsigned char)*at < ' ' || *at == 0x7F) {
            *at = '?';
        }
    }
}

bool trace_fail(trace_t *trace, uint32_t line, uint32_t column, const char *format, ...) {
    if (trace->error[0] == '\0') {
        char text[MESSAGE_SIZE];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        format_message(trace, line, column, text, trace->error);
    }
    trace->ended = true;
    return false;
}

bool trace_postpone_failure(trace_t *trace) {
    if (trace->error[0] != '\0') {
        memcpy(trace->postponed_error, trace->error, MESSAGE_SIZE);
        trace->error[0] = '\0';
        trace->ended = false;
    }
    return trace->postponed_error[0] != '\0';
}

static void warn(const trace_t *trace, uint32_t line, const char *format, va_list arguments) {
    if (trace->options.on_warning != NULL) {
        char text[MESSAGE_SIZE] = "warning: ";
        char message[MESSAGE_SIZE];
        vsnprintf(text + strlen(text), sizeof text - strlen(text), format, arguments);
        format_message(trace, line, 0, text, message);
        trace->options.on_warning(trace->options.context, message);
    }
}

void trace_warn(trace_t *trace, uint32_t line, const char *format, ...) {
    size_t slot = 0;
    while (slot < MAX_WARNINGS - 1 && trace->warned[slot] != NULL &&
           trace->warned[slot] != format) {
        slot++;
    }
    if (trace->warned[slot] != format) {
        trace->warned[slot] = format;
        va_list arguments;
        va_start(arguments, format);
        warn(trace, line, format, arguments);
        va_end(arguments);
    }
}

void trace_warn_again(trace_t *trace, uint32_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    warn(trace, line, format, arguments);
    va_end(arguments);
}

event_t *trace_make_room(trace_t *trace, uint64_t time_ns, uint32_t line) {
    if (trace->count == trace->capacity) {
        const size_t capacity = 2 * trace->capacity + BATCH;
        event_t *queue = realloc(trace->queue, capacity * sizeof *queue);
        if (queue == NULL) {
            trace_fail(trace, 0, 0, "out of memory");
            return &trace->overflow;
        }
        trace->queue = queue;
        trace->capacity = capacity;
    }
    if (time_ns > TIME_LIMIT_NS) {
        trace_fail(trace, trace->info.is_waveform ? 0 : line, 1,
                   "the time here is beyond the limit of 100 years; check the unit of time");
    }
    return trace->error[0] == '\0' ? &trace->queue[trace->count++] : &trace->overflow;
}

event_t *trace_emit(trace_t *trace, event_kind_t kind, uint64_t time_ns, uint32_t line) {
    return trace_queue_event(trace, kind, time_ns, line);
}

void trace_gap(trace_t *trace, uint64_t time_ns, uint32_t line) {
    count_occurrence(&trace->info.evidence.gaps, line);
    trace_emit(trace, EVENT_GAP, time_ns, line);
}

void trace_skip_line(trace_t *trace, uint32_t line, bool may_be_traffic) {
    if (line != trace->last_skipped_line) {
        count_occurrence(may_be_traffic ? &trace->unread_lines : &trace->other_lines, line);
        trace->info.evidence.unread_lines = trace->unread_lines;
    }
    trace->last_skipped_line = line;
}

const char *trace_add_clip(trace_t *trace, const char *path, uint32_t *clip) {
    for (*clip = 0; *clip < MAX_CLIPS && trace->clips[*clip] != NULL; ++*clip) {
        if (trace->clip_paths[*clip] != NULL && strcmp(trace->clip_paths[*clip], path) == 0) {
            return NULL;
        }
    }
    const char *cause = "a trace can play at most 256 different sound files";
    if (*clip == MAX_CLIPS || (trace->clips[*clip] = audio_open(path, &cause)) == NULL) {
        return cause;
    }
    trace->clip_paths[*clip] = strdup(path);
    return NULL;
}

const char *trace_error(const trace_t *trace) {
    return trace->error[0] != '\0' ? trace->error : NULL;
}

const trace_info_t *trace_info(const trace_t *trace) {
    return &trace->info;
}

trace_info_t *trace_describe(trace_t *trace) {
    return &trace->info;
}

source_t *trace_source(trace_t *trace) {
    return trace->source;
}

const trace_options_t *trace_options(const trace_t *trace) {
    return &trace->options;
}
