// The IS31FL3741A has only the gates that other parts have too.
#include "sim/diagnosis/gates/family_gates.h"

const family_gates_t IS31FL3741A_GATES = {
    .ghost_fix =
        "Give the lines stronger pull resistors, in 02h of page 4: 33h is 2 kOhm for both."};
