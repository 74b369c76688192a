// The IS31FL3741A adds no conditions of its own for an LED to light (gates), so this file holds
// only its de-ghosting advice.
#include "sim/diagnosis/gates/family_gates.h"

const family_gates_t IS31FL3741A_GATES = {
    .ghost_fix = "Select stronger de-ghosting resistors in register 02h on page 4 (function). For "
                 "example, 33h selects 2 kOhm for both the pull-ups and the pull-downs."};
