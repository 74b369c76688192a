// Opens the viewer's input in a background thread. A pipe may send nothing for a long time, and
// meanwhile the window must appear, and must close when the user asks.
#ifndef FRONTENDS_VIEWER_SDL_WAITING_H
#define FRONTENDS_VIEWER_SDL_WAITING_H

#include <SDL.h>

#include "frontends/viewer/viewer.h"

// The caller sets `viewer` and `settings`. Until the opening has finished, only the background
// thread may use the other fields and the viewer itself.
typedef struct {
    viewer_t *viewer;
    viewer_settings_t settings;
    bool succeeded;
    problem_t problem;
    SDL_sem *finished;
} opening_t;

void opening_start(opening_t *opening);

// Waits for up to `milliseconds`, and returns true if the opening has finished. Do not call it
// again after it has returned true.
bool opening_finishes(opening_t *opening, unsigned milliseconds);

// Shows a "waiting" notice in the window until the opening has finished. Returns false if the user
// quits first. `keys_quit` says whether Q and Esc quit.
bool opening_wait_in_window(opening_t *opening, SDL_Window *window, bool keys_quit);

#endif
