// Opens the viewer's input on a thread. A pipe may be silent for long, and meanwhile the window
// must show, and close when asked.
#ifndef FRONTENDS_VIEWER_SDL_WAITING_H
#define FRONTENDS_VIEWER_SDL_WAITING_H

#include <SDL.h>

#include "frontends/viewer/viewer.h"

// The caller sets the first two. Until it has finished, the rest and the viewer are the thread's.
typedef struct {
    viewer_t *viewer;
    viewer_settings_t settings;
    bool succeeded;
    problem_t problem;
    SDL_sem *finished;
} opening_t;

void opening_start(opening_t *opening);

// Whether it has finished, or does within so long. Once that is true, do not ask again.
bool opening_finishes(opening_t *opening, unsigned milliseconds);

// Says in the window that it waits, until the opening has finished. False if the user quits first.
bool opening_wait_in_window(opening_t *opening, SDL_Window *window, bool keys_quit);

#endif
