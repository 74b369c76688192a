#include "frontends/hardware/experiment.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "traces/trace.h"

// Returns the text after "#:" on one line of an experiment's file. Lines are numbered from 1.
static text_t marking_of_line(const char *text, uint32_t number) {
    text_t rest = text_of(text);
    text_t line = {0};
    for (uint32_t i = 0; i < number; i++) {
        line = text_line(&rest);
    }
    text_split_at(&line, "#:");
    return text_trim(line);
}

static experiment_step_t *add_step(experiment_t *experiment, const char *text, step_kind_t kind,
                                   uint32_t line) {
    static const char *const MARKS[] = {"", "answer", "given", "start", "time", "watch"};
    experiment_step_t *step = &experiment->steps[experiment->step_count++];
    *step = (experiment_step_t){.kind = kind, .label = marking_of_line(text, line)};
    const text_t word = text_word(&step->label);
    step->label = text_trim(step->label);
    for (step_mark_t mark = MARK_ANSWER; mark <= MARK_WATCH; mark++) {
        step->mark = text_is(word, MARKS[mark]) ? mark : step->mark;
    }
    return step;
}

// Adds an event of the trace to the experiment's steps. Returns false if experiments do not support
// that kind of event, or if a limit on the number of steps or bytes is exceeded.
static bool add_event(experiment_t *experiment, const char *text, const event_t *event,
                      uint64_t before_ns) {
    if (experiment->step_count == MAX_STEPS) {
        return false;
    }
    experiment_step_t *last =
        &experiment->steps[experiment->step_count > 0 ? experiment->step_count - 1 : 0];
    switch (event->kind) {
    case EVENT_ADDRESS:
        if (!event->byte.repeated) {
            add_step(experiment, text, STEP_TRANSFER, event->line);
        }
        return true;
    case EVENT_WRITE:
        last->out[last->write_length % sizeof last->out] = event->byte.value;
        return ++last->write_length <= sizeof last->out;
    case EVENT_READ:
        return ++last->read_length <= MAX_STEP_READ;
    case EVENT_WAIT:
        add_step(experiment, text, STEP_WAIT, event->line)->wait_ns = event->time_ns - before_ns;
        return true;
    case EVENT_PIN:
    case EVENT_POWER_CYCLE:
        add_step(experiment, text, STEP_BY_HAND, event->line)->event = *event;
        return true;
    case EVENT_FAULT:
        add_step(experiment, text, STEP_FAULT, event->line)->event = *event;
        return true;
    default:
        return event->kind == EVENT_STOP;
    }
}

static bool read_steps(experiment_t *experiment, const char *text, trace_t *trace,
                       problem_t *problem) {
    uint64_t before_ns = 0;
    const event_t *events;
    for (size_t count; (count = trace_read(trace, &events)) > 0;) {
        for (const event_t *event = events; event < events + count; before_ns = event++->time_ns) {
            if (!add_event(experiment, text, event, before_ns)) {
                return problem_set(problem,
                                   "%s:%u: this line is of a kind that experiments do not support, "
                                   "or it makes the experiment too long",
                                   experiment->assumption, event->line);
            }
        }
    }
    return trace_error(trace) == NULL || problem_set(problem, "%s", trace_error(trace));
}

// Reads the "#: parts" and "#: needs empty places" lines, which say which chips and boards the
// whole experiment can run on.
static void read_conditions(experiment_t *experiment, const char *text) {
    for (text_t rest = text_of(text); rest.length > 0;) {
        const text_t line = text_line(&rest);
        if (text_starts(line, "#: parts ")) {
            experiment->parts = text_after(line, strlen("#: parts "));
        }
        experiment->needs_empty_places |= text_is(line, "#: needs empty places");
    }
}

bool experiment_read(experiment_t *experiment, const experiment_file_t *file, problem_t *problem) {
    memset(experiment, 0, sizeof *experiment);
    experiment->assumption = file->assumption;
    read_conditions(experiment, file->text);
    FILE *copy = tmpfile();
    const bool is_copied =
        copy != NULL && fputs(file->text, copy) >= 0 && fseek(copy, 0, SEEK_SET) == 0;
    trace_t *trace = is_copied ? trace_open_descriptor(dup(fileno(copy)),
                                                       &(trace_options_t){.name = file->assumption})
                               : NULL;
    const bool is_read =
        trace != NULL
            ? read_steps(experiment, file->text, trace, problem)
            : problem_set(problem, "is31sim: cannot make a temporary file: %s", strerror(errno));
    trace_close(trace);
    if (copy != NULL) {
        fclose(copy);
    }
    return is_read;
}

bool experiment_is_for(const experiment_t *experiment, const experiment_file_t *file,
                       const part_t *part) {
    bool is_of_family = false;
    for (part_id_t id = 0; id < PART_COUNT; id++) {
        is_of_family |=
            part_get(id)->family == part->family && strcmp(part_get(id)->name, file->family) == 0;
    }
    bool is_listed = experiment->parts.length == 0;
    for (text_t rest = experiment->parts; rest.length > 0;) {
        is_listed |= text_is(text_word(&rest), part->name);
    }
    return is_of_family && is_listed;
}

bool experiment_needs_a_person(const experiment_t *experiment) {
    for (size_t i = 0; i < experiment->step_count; i++) {
        if (experiment->steps[i].kind == STEP_BY_HAND || experiment->steps[i].mark == MARK_WATCH) {
            return true;
        }
    }
    return false;
}
