// The C functions that the page's script calls. Every input and every command gets a fresh instance
// of the program, in its own worker. That is why there are no functions for closing anything, or
// for opening a second input.
#ifndef FRONTENDS_VIEWER_WEB_EXPORTS_H
#define FRONTENDS_VIEWER_WEB_EXPORTS_H

#include <stdbool.h>
#include <stdint.h>

#define EXPORTED __attribute__((used, visibility("default")))

// These are in commands.c. Add the words of a command line one at a time, leaving out "is31sim",
// and then call page_run. It prints what the command line would, and returns the exit status.
EXPORTED void page_add_word(const char *word);
EXPORTED int page_run(void);

// The rest are in host.c, and may be called only after the `view` command has run. Positions and
// sizes are in device pixels, and `density` is the number of device pixels per CSS pixel.
EXPORTED bool page_resize(int width, int height, double density);
EXPORTED void page_press(const char *key); // `key` is the value of KeyboardEvent.key
EXPORTED void page_point(int x, int y);
EXPORTED void page_button(bool down);
EXPORTED void page_wheel(int notches);

// Reads some more of the input if any is left, and advances the playback.
EXPORTED void page_pass_time(double elapsed_ms);

EXPORTED bool page_needs_drawing(void);

// Draws the viewer, and returns its pixels as RGBA bytes. Returns null if memory runs out.
EXPORTED const uint32_t *page_draw(void);

// Returns the viewer's status as JSON (see ViewerStatus in script/messages.ts). The text is valid
// until the next call.
EXPORTED const char *page_status(void);

#endif
