// Which keys of a keyboard are down at each moment, by --press and by typing in the window.
#ifndef FRONTENDS_FIRMWARE_PRESSES_H
#define FRONTENDS_FIRMWARE_PRESSES_H

#include "frontends/firmware/live_window.h"
#include "frontends/session/options.h"
#include "sim/sim.h"

typedef struct {
    key_set_t down;
    uint32_t changes;  // how often `down` has changed, so a caller can keep what follows from it
    uint64_t until_ns; // it stays as it is before this time; NEVER if it does for ever
} held_keys_t;

// It starts zeroed, but for the first two.
typedef struct {
    const press_list_t *list;
    live_window_t *window; // or null
    held_keys_t held;
    key_set_t typed;
    uint64_t list_due_ns, window_due_ns;
} presses_t;

// Refuses a press that could not reach the processor.
bool presses_check(const press_list_t *list, const board_t *board, problem_t *problem);

// Applies an event to the sim for each change up to that time.
void presses_run_to(presses_t *presses, sim_t *sim, uint64_t now_ns);

#endif
