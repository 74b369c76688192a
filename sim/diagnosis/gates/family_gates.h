// The conditions for an LED to light (gates), and the de-ghosting advice, that are specific to one
// family of chips. Each family that has any has its own file in this folder.
#ifndef SIM_DIAGNOSIS_GATES_FAMILY_GATES_H
#define SIM_DIAGNOSIS_GATES_FAMILY_GATES_H

#include "sim/diagnosis/gates/gate.h"

// One family's additions to the common gates. Either field may be null.
typedef struct {
    // Adds the family's gates. They are listed after the gates of the whole chip, and before those
    // of the LED's own registers.
    void (*add_gates)(gate_walk_t *walk);

    const char *ghost_fix; // a sentence that tells the user how to switch de-ghosting on
} family_gates_t;

const family_gates_t *family_gates(const chip_t *chip);

// Returns true if the part has de-ghosting resistors and all of them are switched off.
static inline bool resistors_are_off(const chip_t *chip) {
    const scan_setup_t setup = chip_scan_setup(chip);
    return chip_part(chip)->pull_ups != NULL && setup.pull_up.ohms == 0 &&
           setup.pull_down.ohms == 0;
}

#endif
