// Turns lines of a trace into an edit, by trying them on a copy of the board. That also shows what
// the edit does, before it is inserted.
#ifndef FRONTENDS_VIEWER_EDITING_TRIAL_H
#define FRONTENDS_VIEWER_EDITING_TRIAL_H

#include "frontends/viewer/editing.h"

enum { LISTED_READS = 16 };

// To start, set `sim` to the copy, `intent`, and all of `edit` but its steps. Zero the rest.
typedef struct {
    edit_t edit; // The caller frees its steps.
    sim_t *sim;
    intent_t intent;

    unsigned read_count;
    char bytes_read[4 * LISTED_READS + 8];
    const char *ignored; // why the chips ignored a part of the edit, or null
    bool resets;
    problem_t problem;
} edit_trial_t;

// Returns false, and sets the trial's `problem`, if the lines cannot be inserted.
bool edit_try(edit_trial_t *trial, const char *lines);

#endif
