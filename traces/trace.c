#include "traces/trace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "traces/audio.h"
#include "traces/formats.h"

enum { BATCH = 256, MAX_WARNINGS = 32, MAX_CLIPS = 256, MESSAGE_SIZE = 1024 };

struct trace {
    trace_options_t options;
    trace_info_t info;
    source_t *source;
    const format_t *format;
    void *state;
    bool ended;
    event_t *queue;
    size_t count, capacity;
    event_t overflow; // stands in for a place in the queue once reading has failed
    occurrences_t unread_lines, other_lines;
    uint32_t last_left_out;
    const char *warned[MAX_WARNINGS];
    audio_clip_t *clips[MAX_CLIPS];
    char *clip_paths[MAX_CLIPS];
    char error[MESSAGE_SIZE], postponed_error[MESSAGE_SIZE];
};

static void compose(const trace_t *trace, uint32_t line, uint32_t column, const char *text,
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
        compose(trace, line, column, text, trace->error);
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
        compose(trace, line, 0, text, message);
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

event_t *trace_emit(trace_t *trace, event_kind_t kind, uint64_t time_ns, uint32_t line) {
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
                   "time runs past the limit of 100 years; check the unit of time");
    }
    event_t *event = trace->error[0] == '\0' ? &trace->queue[trace->count++] : &trace->overflow;
    memset(event, 0, sizeof *event);
    event->time_ns = time_ns;
    event->line = line;
    event->kind = kind;
    return event;
}

void trace_gap(trace_t *trace, uint64_t time_ns, uint32_t line) {
    count_occurrence(&trace->info.evidence.gaps, line);
    trace_emit(trace, EVENT_GAP, time_ns, line);
}

void trace_leave_out(trace_t *trace, uint32_t line, bool may_be_traffic) {
    if (line != trace->last_left_out) {
        count_occurrence(may_be_traffic ? &trace->unread_lines : &trace->other_lines, line);
        trace->info.evidence.unread_lines = trace->unread_lines;
    }
    trace->last_left_out = line;
}

static void warn_of_lines(trace_t *trace, occurrences_t lines, const char *reason) {
    if (lines.count == 1) {
        trace_warn_again(trace, lines.first_line, "this line is left out: it %s", reason);
    } else if (lines.count > 1) {
        trace_warn_again(trace, lines.first_line, "this line and %u more are left out: each %s",
                         lines.count - 1, reason);
    }
}

static void finish(trace_t *trace) {
    trace->ended = true;
    if (trace->error[0] == '\0') {
        warn_of_lines(trace, trace->unread_lines, "may hold traffic, but was not understood");
        warn_of_lines(trace, trace->other_lines, "seems to hold no traffic");
        memcpy(trace->error, trace->postponed_error, MESSAGE_SIZE);
    }
}

const char *trace_format_name(size_t index) {
    return format_at(index) != NULL ? format_at(index)->name : NULL;
}

static bool is_live(const trace_t *trace) {
    return trace->options.live && trace->info.is_pipe;
}

static void open_format(trace_t *trace) {
    trace->info.format = trace->format->name;
    if ((trace->state = calloc(1, trace->format->state_size)) == NULL) {
        trace_fail(trace, 0, 0, "out of memory");
    } else {
        trace->format->open(trace, trace->state);
    }
    const trace_options_t *options = &trace->options;
    if (!trace->info.is_waveform && (options->scl != NULL || options->sda != NULL ||
                                     options->sdb != NULL || options->intb != NULL)) {
        trace_warn(trace, 0, "it is no waveform, so --scl, --sda, --sdb and --intb change nothing");
    }
}

trace_t *trace_open(const char *path, const trace_options_t *options) {
    trace_t *trace = calloc(1, sizeof *trace);
    if (trace == NULL) {
        return NULL;
    }
    const bool is_stdin = strcmp(path, "-") == 0;
    trace->options = *options;
    trace->info.evidence = (input_evidence_t){.times = BASIS_ASSUMED,
                                              .speed = BASIS_ASSUMED,
                                              .acks = BASIS_ASSUMED,
                                              .sdb = BASIS_ASSUMED};
    trace->info.name = options->name != NULL ? options->name : is_stdin ? "<stdin>" : path;
    struct stat status;
    if (is_stdin || stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
        const int descriptor = is_stdin ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
        if (descriptor < 0 || (trace->source = source_open(trace, descriptor)) == NULL) {
            trace_fail(trace, 0, 0, "cannot be opened: %s", strerror(errno));
            return trace;
        }
        trace->info.is_pipe = !source_is_file(trace->source);
    }
    if ((trace->format = format_of(trace)) != NULL) {
        open_format(trace);
    }
    return trace;
}

void trace_close(trace_t *trace) {
    if (trace == NULL) {
        return;
    }
    if (trace->state != NULL && trace->format->close != NULL) {
        trace->format->close(trace->state);
    }
    for (size_t clip = 0; clip < MAX_CLIPS && trace->clips[clip] != NULL; clip++) {
        audio_close(trace->clips[clip]);
        free(trace->clip_paths[clip]);
    }
    source_close(trace->source);
    free(trace->state);
    free(trace->queue);
    free(trace);
}

size_t trace_read(trace_t *trace, const event_t **events) {
    while (trace->count < BATCH && !trace->ended) {
        if (trace->count > 0 && is_live(trace) && !source_holds_line(trace->source)) {
            break;
        }
        if (!trace->format->step(trace, trace->state)) {
            finish(trace);
        }
    }
    const size_t count = trace->count;
    trace->count = 0;
    *events = trace->queue;
    return count;
}

bool trace_pauses(const trace_t *trace, int milliseconds) {
    return trace->count == 0 && trace->info.is_pipe && !source_holds_line(trace->source) &&
           source_pauses(trace->source, milliseconds);
}

const char *trace_add_clip(trace_t *trace, const char *path, uint32_t *clip) {
    for (*clip = 0; *clip < MAX_CLIPS && trace->clips[*clip] != NULL; ++*clip) {
        if (trace->clip_paths[*clip] != NULL && strcmp(trace->clip_paths[*clip], path) == 0) {
            return NULL;
        }
    }
    const char *cause = "a trace can play at most 256 different files";
    if (*clip == MAX_CLIPS || (trace->clips[*clip] = audio_open(path, &cause)) == NULL) {
        return cause;
    }
    trace->clip_paths[*clip] = strdup(path);
    return NULL;
}

const audio_clip_t *trace_clip(const trace_t *trace, uint32_t clip) {
    return trace->clips[clip];
}

const char *trace_clip_path(const trace_t *trace, uint32_t clip) {
    return clip < MAX_CLIPS ? trace->clip_paths[clip] : NULL;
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
