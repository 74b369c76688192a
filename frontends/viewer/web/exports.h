// What the page's script calls. Each input, and each command, gets a fresh instance of the program
// in a worker of its own, so nothing here is ever closed or used for a second input.
#ifndef FRONTENDS_VIEWER_WEB_EXPORTS_H
#define FRONTENDS_VIEWER_WEB_EXPORTS_H

#include <stdbool.h>
#include <stdint.h>

#define EXPORTED __attribute__((used, visibility("default")))

// commands.c. Give the words of a command line one by one, without "is31sim", and then run it.
// It prints as the command line does, and returns the exit status.
EXPORTED void page_add_word(const char *word);
EXPORTED int page_run(void);

// host.c. These need `view` to have run. Places and sizes are in the screen's own pixels, and
// `density` is how many of those make a CSS pixel.
EXPORTED bool page_resize(int width, int height, double density);
EXPORTED void page_press(const char *key); // as KeyboardEvent.key names it
EXPORTED void page_point(int x, int y);
EXPORTED void page_button(bool down);
EXPORTED void page_wheel(int notches);

// Plays on, and reads some more of the input.
EXPORTED void page_pass_time(double elapsed_ms);

EXPORTED bool page_needs_drawing(void);

// The picture as RGBA bytes. Null if memory is short.
EXPORTED const uint32_t *page_draw(void);

// JSON in the shape of ViewerStatus in script/messages.ts, valid until the next call.
EXPORTED const char *page_status(void);

#endif
