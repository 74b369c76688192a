// Lets a test work the viewer as a user does: it reads the texts in the window, and sends keys and
// mouse events. Every text that is drawn is also checked for its contrast.
#ifndef TESTS_FRONTENDS_VIEWER_USER_H
#define TESTS_FRONTENDS_VIEWER_USER_H

#include "frontends/viewer/viewer.h"
#include "tests/support/replay.h"

#define EXAMPLES SOURCE_DIR "/traces/examples/"

extern viewer_t viewer;

// These open a window of 1280 by 720, paused at time 0. Only open_only returns before the input has
// been read. open_text first writes the text to t.trace.
void open_only(const char *path);
void open_file(const char *path);
void open_text(const char *text);
void open_fresh_chip(const char *chip);
void resize(int width, int height);

// Waits until the input has been read and the playhead has arrived, and draws the window.
void settle(void);

uint64_t now(void);
unsigned duty(unsigned led); // of the first chip, as the board shows it

// Returns all the texts in the window, each followed by a space, so that a wrapped sentence is
// whole.
const char *screen(void);
#define assert_sees(pattern)                                                                       \
    ck_assert_msg(has_pattern(screen(), (pattern)), "no '%s' in:\n%.3500s", (pattern), screen())
#define assert_does_not_see(pattern)                                                               \
    ck_assert_msg(!has_pattern(screen(), (pattern)), "'%s' is in:\n%.3500s", (pattern), screen())

// Presses a key for each character. A newline stands for Enter.
void press(const char *keys);
void press_key(int key);

// These move the mouse. A text must match in full, apart from spaces round it. If it is not in
// view, the first side panel is scrolled to it.
void point(int x, int y);
void point_at_text(const char *text);
void point_at_pixel(int x, int y);
void point_at_lane(const char *name, uint64_t time_ns);

void click(void);
void click_text(const char *text);
void drag_by(int across, int down);
void turn_wheel(int notches);

#endif
