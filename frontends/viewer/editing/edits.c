// Inserts lines of a trace into the run, and takes them out again.
#include <stdlib.h>

#include "frontends/viewer/editing/trial.h"
#include "frontends/viewer/widgets.h"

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

bool edit_is_possible(viewer_t *viewer) {
    const char *obstacle = edit_obstacle(viewer);
    if (obstacle != NULL) {
        viewer_notify(viewer, INK_WARNING, "%s", obstacle);
    }
    return obstacle == NULL;
}

bool edit_begin(viewer_t *viewer) {
    if (!edit_is_possible(viewer)) {
        return false;
    }
    playhead_finish_transfers(viewer->playhead);
    return true;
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

static bool insert(viewer_t *viewer, edit_trial_t *trial) {
    edit_list_t edits;
    if (trial->edit.number > MAX_EDITS) {
        return problem_set(&trial->problem,
                           "there are too many edits; save the run, and open that");
    }
    if (!edit_list_with(&viewer->editing.edits, &trial->edit, &edits)) {
        return problem_set(&trial->problem, "out of memory");
    }
    // The edit is played once more on the copy, to learn when it ends.
    player_copy(viewer->scout, &viewer->playhead->player);
    edit_play(&trial->edit, &viewer->scout->sim);
    return show_edited_run(viewer, edits, viewer->scout->sim.now_ns, &trial->problem);
}

bool edit_insert(viewer_t *viewer, const char *lines, intent_t intent, const char *summary) {
    const uint64_t now_ns = viewer_sim(viewer)->now_ns;
    edit_trial_t trial = {.edit = {.number = viewer->editing.edits.edit_count + 1,
                                   .after_events = viewer->playhead->traffic.input_events,
                                   .time_ns = now_ns,
                                   .is_verbatim = intent == MEANS_LINES,
                                   .restores_paging = intent != MEANS_LINES &&
                                                      viewer->progress.last_transfer_ns > now_ns},
                          .sim = &viewer->scout->sim,
                          .intent = intent};
    player_copy(viewer->scout, &viewer->playhead->player);
    const bool is_done = edit_try(&trial, lines) && insert(viewer, &trial);
    free(trial.edit.steps);
    if (!is_done) {
        viewer_notify(viewer, INK_ERROR, "Nothing was inserted: %s.", trial.problem.message);
    } else if (trial.ignored != NULL) {
        viewer_notify(viewer, INK_WARNING, "%s But this was ignored: %s.", summary, trial.ignored);
    } else if (trial.resets) {
        viewer_notify(viewer, INK_EVENT,
                      "%s That reset the chip. Each page of Registers shows in red what it lost.",
                      summary);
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
               show_edited_run(viewer, fewer, edit_list_newest(edits)->time_ns, &problem)) {
        viewer_notify(viewer, INK_TEXT, "Edit %u is undone.", (unsigned)number);
    } else {
        viewer_notify(viewer, INK_ERROR, "The edit was not undone: %s.", problem.message);
    }
}
