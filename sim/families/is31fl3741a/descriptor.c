// The descriptor of the IS31FL3741A. This chip plays no effects by itself, and its register table
// tells the shared driver and gates all that they need.
#include "model/is31fl3741a/engine.h"
#include "sim/family.h"

extern const driver_habits_t IS31FL3741A_HABITS;
extern const checker_t IS31FL3741A_CHECKER, IS31FL3741A_RESET_CHECKER;

static const family_checker_t CHECKERS[] = {
    {CHECKS_OF_DRAWING, &IS31FL3741A_CHECKER},
    {CHECKS_OF_RESETS, &IS31FL3741A_RESET_CHECKER},
};

const sim_family_t IS31FL3741A_DESCRIPTOR = {
    .model = &IS31FL3741A_FAMILY,
    .habits = &IS31FL3741A_HABITS,
    CHECKERS_OF(CHECKERS),
    .ghost_fix = "Select stronger de-ghosting resistors in register 02h on page 4 (function). For "
                 "example, 33h selects 2 kOhm for both the pull-ups and the pull-downs.",
};
