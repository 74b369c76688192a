// Inserts lines of a trace into the run, and takes them out again.
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/viewer/widgets.h"
#include "sim/decode/register_words.h"

const char *edit_obstacle(const viewer_t *viewer) {
    reading_progress_t input;
    store_progress(viewer->editing.original, &input);
    if (viewer_sim(viewer)->board->chip_count == 0) {
        return "This input has no chip to work on. Name one with --chip or --board.";
    }
    if (input.failed) {
        return "An input that has an error cannot be edited or saved. Correct its file first.";
    }
    if (!input.ended && store_is_pipe(viewer->editing.original)) {
        return "A live input can be edited and saved only once it has ended.";
    }
    return input.ended && !viewer->pending_seek.given
               ? NULL
               : "The input is still being read. Try again in a moment.";
}

bool edit_begin(viewer_t *viewer) {
    const char *obstacle = edit_obstacle(viewer);
    if (obstacle != NULL) {
        viewer_notify(viewer, INK_WARNING, "%s", obstacle);
        return false;
    }
    if (viewer->playhead->traffic.is_in_transfer) {
        playhead_next_transfer(viewer->playhead);
    }
    return true;
}

// ---- Trying an edit on a copy of the board, to learn what it does before it is inserted.

enum { LISTED_READS = 16 };

typedef struct {
    viewer_t *viewer;
    uint64_t end_ns; // the time at which the events so far end
    size_t count;
    event_t *events;
    uint32_t line_count;
    unsigned read_count;
    char bytes_read[4 * LISTED_READS + 8];
    const char *ignored; // why the chips ignored a part of the edit, or null
    problem_t problem;
} trial_t;

static bool can_be_inserted(event_kind_t kind) {
    return kind <= EVENT_FAULT;
}

static void note_effect(trial_t *trial, const event_t *event, const effect_t *effect) {
    if (event->kind == EVENT_ADDRESS && !effect->ack) {
        trial->ignored = "no chip answers at that address";
    } else if (trial->ignored == NULL && is_byte_event(event->kind)) {
        trial->ignored = why_ignored(&effect->access);
    }
    if (event->kind == EVENT_READ && ++trial->read_count <= LISTED_READS + 1) {
        APPEND(trial->bytes_read, trial->read_count <= LISTED_READS ? " %02Xh" : " ...",
               effect->access.value);
    }
}

static bool try_events(trial_t *trial, const event_t *events, size_t count, uint64_t start_ns) {
    sim_t *sim = &trial->viewer->scout->sim;
    event_t *all = realloc(trial->events, (trial->count + count) * sizeof *all);
    if (all == NULL) {
        return problem_set(&trial->problem, "out of memory");
    }
    trial->events = all;
    for (size_t i = 0; i < count; i++) {
        event_t event = events[i];
        if (!can_be_inserted(event.kind)) {
            return problem_set(
                &trial->problem,
                "only a transfer, `wait`, `pin`, `power` or `fault` can be inserted");
        }
        if (event.time_ns > TIME_LIMIT_NS - start_ns) {
            return problem_set(&trial->problem, "the run would become too long");
        }
        if (!sim_check_event(sim, &event, &trial->problem)) {
            return false;
        }
        event.time_ns += start_ns;
        event.line = trial->line_count;
        trial->line_count += !is_byte_event(event.kind);
        if (event.kind == EVENT_ADDRESS) {
            event.byte.start_ns += start_ns;
        }
        const effect_t effect = sim_apply(sim, &event);
        note_effect(trial, &event, &effect);
        trial->events[trial->count++] = event;
        trial->end_ns = event.time_ns;
    }
    return true;
}

// Returns an error of the trace reader without the file name and the line number at its start.
static const char *cause_of(const char *error) {
    const char *cause = strstr(error, ": ");
    return cause != NULL ? cause + 2 : error;
}

static bool try_lines(trial_t *trial, const char *lines) {
    static script_t script;
    // The first line makes the reader take the text for a trace, whatever follows.
    snprintf(script.text, sizeof script.text, "speed %d\n%s\n", DEFAULT_BUS_HZ, lines);
    trace_t *trace = trace_open_text(script.text, &(trace_options_t){.name = "edit"});
    if (trace == NULL) {
        return problem_set(&trial->problem, "a temporary file cannot be written (%s)",
                           strerror(errno));
    }
    const uint64_t start_ns = trial->end_ns;
    bool is_valid = true;
    const event_t *events;
    for (size_t count; is_valid && (count = trace_read(trace, &events)) > 0;) {
        is_valid = try_events(trial, events, count, start_ns);
    }
    if (is_valid && trace_error(trace) != NULL) {
        is_valid = problem_set(&trial->problem, "%s", cause_of(trace_error(trace)));
    } else if (is_valid && trace_info(trace)->declaration_count > 0) {
        is_valid = problem_set(&trial->problem, "the board cannot be changed here; open the window "
                                                "with --chip or --board");
    }
    trace_close(trace);
    return is_valid;
}

// Returns true if the next transfer reads a chip without first setting its register pointer.
static bool is_read_next(viewer_t *viewer, const chip_t *chip) {
    event_t next;
    return player_peek(&viewer->playhead->player, &next) && next.kind == EVENT_ADDRESS &&
           next.byte.value == (chip->address << 1 | 1);
}

static bool restore_paging(trial_t *trial) {
    static script_t script;
    viewer_t *viewer = trial->viewer;
    script.text[0] = '\0';
    for (size_t i = 0; i < viewer_sim(viewer)->board->chip_count; i++) {
        const chip_t *before = &viewer_sim(viewer)->devices[i].chip;
        const chip_t *after = &viewer->scout->sim.devices[i].chip;
        driver_t driver;
        open_driver(&driver, after, &script);
        driver_select_page(&driver, before->target.page);
        if (before->registers[COMMON_PAGE][REG_LOCK] == UNLOCK_KEY &&
            (after->registers[COMMON_PAGE][REG_LOCK] != UNLOCK_KEY ||
             after->target.page != before->target.page)) {
            driver_unlock(&driver);
        }
        if (is_read_next(viewer, before)) {
            driver.port.write(driver.port.context, before->address, &before->target.pointer, 1);
        }
    }
    return try_lines(trial, script.text);
}

// ---- Playing the run again.

// Shows the input with these edits, and takes ownership of them.
static bool show_edited_run(viewer_t *viewer, edit_list_t edits, uint64_t time_ns,
                            problem_t *problem) {
    editing_t *editing = &viewer->editing;
    event_store_t *store =
        store_open(open_edited_feed(editing->original, &edits, problem), problem);
    if (store == NULL || !viewer_show_run(viewer, store, problem)) {
        edit_list_free(&edits);
        return false;
    }
    edit_list_free(&editing->edits);
    editing->edits = edits;
    editing->is_unsaved = edits.edit_count > 0;
    viewer->pending_seek = (moment_t){.given = true, .ns = time_ns};
    viewer_pass_time(viewer, 0);
    axis_reveal(viewer, time_ns, 0.5);
    return true;
}

static bool insert_tried_events(trial_t *trial) {
    viewer_t *viewer = trial->viewer;
    const traffic_log_t *traffic = &viewer->playhead->traffic;
    edit_list_t edits;
    if (trial->count == 0) {
        return problem_set(&trial->problem, "that line does nothing");
    }
    if (viewer->editing.edits.edit_count == MAX_EDITS) {
        return problem_set(&trial->problem,
                           "there are too many edits; save the run, and open that");
    }
    if (!edit_list_with(&viewer->editing.edits,
                        (edit_place_t){traffic->input_events, (size_t)traffic->edit_events},
                        trial->events, trial->count, &edits)) {
        return problem_set(&trial->problem, "out of memory");
    }
    return show_edited_run(viewer, edits, trial->end_ns, &trial->problem);
}

bool edit_insert(viewer_t *viewer, const char *lines, bool keeps_paging, const char *summary) {
    trial_t trial = {viewer, viewer_sim(viewer)->now_ns, .count = 0};
    const bool is_followed = viewer->progress.last_transfer_ns > trial.end_ns;
    player_copy(viewer->scout, &viewer->playhead->player);
    const bool is_done = try_lines(&trial, lines) &&
                         (!keeps_paging || !is_followed || restore_paging(&trial)) &&
                         insert_tried_events(&trial);
    free(trial.events);
    if (!is_done) {
        viewer_notify(viewer, INK_ERROR, "Nothing was inserted: %s.", trial.problem.message);
    } else if (trial.ignored != NULL) {
        viewer_notify(viewer, INK_WARNING, "%s But this was ignored: %s.", summary, trial.ignored);
    } else {
        viewer_notify(viewer, INK_TEXT, trial.read_count > 0 ? "%s The chip returned%s." : "%s",
                      summary, trial.bytes_read);
    }
    return is_done;
}

void edit_undo(viewer_t *viewer) {
    const edit_list_t *edits = &viewer->editing.edits;
    const uint32_t number = edits->edit_count;
    edit_list_t fewer;
    problem_t problem = {"out of memory"};
    if (number == 0) {
        viewer_notify(viewer, INK_DIM, "There is no edit to undo.");
    } else if (edit_list_until(edits, number - 1, &fewer) &&
               show_edited_run(viewer, fewer, edit_list_newest_ns(edits), &problem)) {
        viewer_notify(viewer, INK_TEXT, "Edit %u is undone.", (unsigned)number);
    } else {
        viewer_notify(viewer, INK_ERROR, "The edit was not undone: %s.", problem.message);
    }
}
