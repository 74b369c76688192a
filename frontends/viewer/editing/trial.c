#include "frontends/viewer/editing/trial.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/phrase.h"
#include "sim/decode/register_words.h"

static void note_effect(edit_trial_t *trial, const event_t *event, const effect_t *effect) {
    if (event->kind == EVENT_ADDRESS && !effect->ack) {
        trial->ignored = "no chip answers at that address";
    } else if (trial->ignored == NULL && is_byte_event(event->kind)) {
        trial->ignored = why_ignored(&effect->access);
    }
    trial->resets = trial->resets || effect->access.outcome == ACCESS_RESET;
    if (event->kind == EVENT_READ && ++trial->read_count <= LISTED_READS + 1) {
        APPEND(trial->bytes_read, trial->read_count <= LISTED_READS ? " %02Xh" : " ...",
               effect->access.value);
    }
}

// Returns the bits of the fields, or of the LEDs, that a write changed. A write that changed
// nothing must be meant as a whole, as one that triggers something is.
static uint8_t bits_meant(const chip_t *chip, const access_t *access) {
    const register_spec_t *row = chip_register(chip, access->page, access->reg);
    const unsigned changed = access->value ^ access->previous;
    unsigned bits = role_is_for_leds(row->role) && !role_has_byte_per_led(row->role) ? changed : 0;
    for (size_t i = 0; i < MAX_FIELDS && row->fields[i].name != NULL; i++) {
        bits |= field_mask(&row->fields[i]) & changed ? field_mask(&row->fields[i]) : 0U;
    }
    return bits != 0 ? (uint8_t)bits : UINT8_MAX;
}

// Fills in what the last step, which has just been tried, must do on a chip in another state. A
// write that only selects a page is dropped, because edit_play selects the pages.
static void generalise_last_step(edit_trial_t *trial, const effect_t *effect) {
    enum { STEPS_OF_ONE_WRITE = 4 }; // the address, the register, the value and the STOP
    edit_t *edit = &trial->edit;
    edit_step_t *step = &edit->steps[edit->step_count - 1];
    const access_t *access = &effect->access;
    if (access->outcome == ACCESS_POINTER && access->value < FIRST_COMMON) {
        step[-1].page = trial->sim->devices[effect->chip].chip.target.page;
    } else if (access->outcome == ACCESS_STORED && trial->intent == MEANS_FIELDS) {
        step->kept_bits = (uint8_t)~bits_meant(&trial->sim->devices[effect->chip].chip, access);
    } else if (step->event.kind == EVENT_STOP && edit->step_count >= STEPS_OF_ONE_WRITE &&
               step[-3].event.kind == EVENT_ADDRESS && step[-1].event.kind == EVENT_WRITE &&
               is_paging_write(step[-2].event.byte.value, step[-1].event.byte.value)) {
        edit->step_count -= STEPS_OF_ONE_WRITE;
    }
}

// `event` has its times from the start of the edit.
static bool try_event(edit_trial_t *trial, event_t event) {
    edit_t *edit = &trial->edit;
    if (event.kind > EVENT_FAULT) {
        return problem_set(&trial->problem,
                           "only a transfer, `wait`, `pin`, `power` or `fault` can be inserted");
    }
    if (event.time_ns > TIME_LIMIT_NS - edit->time_ns) {
        return problem_set(&trial->problem, "the run would become too long");
    }
    if (!sim_check_event(trial->sim, &event, &trial->problem)) {
        return false;
    }
    const uint64_t elapsed_ns = trial->sim->now_ns - edit->time_ns;
    edit_step_t *step = &edit->steps[edit->step_count++];
    *step = (edit_step_t){event, ANY_PAGE, 0};
    step->event.time_ns -= elapsed_ns;
    if (event.kind == EVENT_ADDRESS) {
        step->event.byte.start_ns -= elapsed_ns;
    }
    delay_event(&event, edit->time_ns);
    const effect_t effect = sim_apply(trial->sim, &event);
    note_effect(trial, &event, &effect);
    if (trial->intent != MEANS_LINES) {
        generalise_last_step(trial, &effect);
    }
    return true;
}

static bool try_events(edit_trial_t *trial, const event_t *events, size_t count) {
    edit_step_t *steps =
        realloc(trial->edit.steps, (trial->edit.step_count + count) * sizeof *steps);
    if (steps == NULL) {
        return problem_set(&trial->problem, "out of memory");
    }
    trial->edit.steps = steps;
    for (size_t i = 0; i < count; i++) {
        if (!try_event(trial, events[i])) {
            return false;
        }
    }
    return true;
}

// Returns an error of the trace reader without the file name and the line number at its start.
static const char *cause_of(const char *error) {
    const char *cause = strstr(error, ": ");
    return cause != NULL ? cause + 2 : error;
}

bool edit_try(edit_trial_t *trial, const char *lines) {
    static script_t script;
    // The first line makes the reader take the text for a trace, whatever follows.
    snprintf(script.text, sizeof script.text, "speed %d\n%s\n", DEFAULT_BUS_HZ, lines);
    trace_t *trace = trace_open_text(script.text, &(trace_options_t){.name = "edit"});
    if (trace == NULL) {
        return problem_set(&trial->problem, "a temporary file cannot be written (%s)",
                           strerror(errno));
    }
    bool is_valid = true;
    const event_t *events;
    for (size_t count; is_valid && (count = trace_read(trace, &events)) > 0;) {
        is_valid = try_events(trial, events, count);
    }
    if (is_valid && trace_error(trace) != NULL) {
        is_valid = problem_set(&trial->problem, "%s", cause_of(trace_error(trace)));
    } else if (is_valid && trace_info(trace)->declaration_count > 0) {
        is_valid = problem_set(&trial->problem, "the board cannot be changed here; open the window "
                                                "with --chip or --board");
    }
    trace_close(trace);
    return is_valid &&
           (trial->edit.step_count > 0 || problem_set(&trial->problem, "that line does nothing"));
}
