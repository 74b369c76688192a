// A live window for running firmware: `is31sim view --follow -`, fed a trace at the wall clock's
// pace.
#ifndef FRONTENDS_FIRMWARE_LIVE_WINDOW_H
#define FRONTENDS_FIRMWARE_LIVE_WINDOW_H

#include "sim/event.h"

typedef struct monitor monitor_t;

// `board_options` ends with a null. Null if no window opened, with the cause in errno: ENXIO means
// that the viewer has said why.
monitor_t *monitor_open(const char *program, const char *const *board_options);

// Waits until the wall clock has reached the event. False once the window is closed.
bool monitor_add(monitor_t *monitor, const event_t *event);

// On a terminal, and if `linger`, the window stays until the user closes it.
void monitor_close(monitor_t *monitor, bool linger);

#endif
