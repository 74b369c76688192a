// A live window for running firmware: `is31sim view --follow -`, fed a trace at the wall clock's
// pace.
#ifndef FRONTENDS_FIRMWARE_LIVE_WINDOW_H
#define FRONTENDS_FIRMWARE_LIVE_WINDOW_H

#include "sim/event.h"

typedef struct live_window live_window_t;

// `board_options` ends with a null. Null if no window opened, with the cause in errno: ENXIO means
// that the viewer has said why.
live_window_t *live_window_open(const char *program, const char *const *board_options);

// The same, but the user can type on the board's keyboard.
live_window_t *live_window_open_for_keys(const char *program, const char *const *board_options);

// The oldest change of a key that has not been taken. It does not wait for one.
bool live_window_take_key(live_window_t *window, key_event_t *key);

void live_window_state_evidence(live_window_t *window, const input_evidence_t *evidence);

// Waits until the wall clock has reached the event. False once the window is closed.
bool live_window_add(live_window_t *window, const event_t *event);

// On a terminal, and if `linger`, the window stays until the user closes it.
void live_window_close(live_window_t *window, bool linger);

#endif
