// The desktop window of the `view` command. It passes SDL's input events to the viewer, and shows
// the viewer's canvas.
#ifndef FRONTENDS_VIEWER_SDL_WINDOW_H
#define FRONTENDS_VIEWER_SDL_WINDOW_H

#include "frontends/viewer/view_options.h"

// Shows the window until it is closed, and then returns the exit status.
int run_window(const command_line_t *line, const view_options_t *options);

#endif
