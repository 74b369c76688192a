// Tracks which keys of a simulated keyboard are down at each moment. Presses come from --press
// options, and from the user typing in the window.
#ifndef FRONTENDS_FIRMWARE_PRESSES_H
#define FRONTENDS_FIRMWARE_PRESSES_H

#include "frontends/common/live/live_window.h"
#include "frontends/firmware/commands/press_option.h"
#include "sim/sim.h"

typedef struct {
    key_set_t down;
    // Counts the changes to `down`, so that a caller can cache results derived from it.
    uint32_t changes;
    uint64_t until_ns; // `down` will not change before this time, which may be NEVER
} held_keys_t;

// The state of the key presses. Zero it, and then set `list` and `window`.
typedef struct {
    const press_list_t *list;
    live_window_t *window; // null if there is no window to type in
    held_keys_t held;
    key_set_t typed;
    uint64_t list_due_ns, window_due_ns;
} presses_t;

// Checks the --press options against the board. Fails if a key is not wired to the processor.
bool presses_check(const press_list_t *list, const board_t *board, problem_t *problem);

// Updates the held keys up to `now_ns`, and applies an event to the sim for each press and release.
void presses_run_to(presses_t *presses, sim_t *sim, uint64_t now_ns);

#endif
