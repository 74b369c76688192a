// The gates that only one family has. Each family with any has a file in this folder.
#ifndef SIM_DIAGNOSIS_GATES_FAMILY_GATES_H
#define SIM_DIAGNOSIS_GATES_FAMILY_GATES_H

#include "sim/diagnosis/gates/gate.h"

// Either may be null.
typedef struct {
    // Adds the gates between the chip's global ones and the LED's registers.
    void (*add_gates)(gate_walk_t *walk);

    const char *ghost_fix; // how to switch de-ghosting on
} family_gates_t;

const family_gates_t *family_gates(const chip_t *chip);

// Whether the part has de-ghosting resistors, and uses none.
static inline bool resistors_are_off(const chip_t *chip) {
    const scan_setup_t setup = chip_scan_setup(chip);
    return chip_part(chip)->pull_ups != NULL && setup.pull_up.ohms == 0 &&
           setup.pull_down.ohms == 0;
}

#endif
