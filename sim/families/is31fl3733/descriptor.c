// The descriptor of the IS31FL3733 family, which includes the 3736 and the 3737.
#include "sim/families/is31fl3733/descriptor.h"

#include "model/is31fl3733/engine.h"

extern const driver_habits_t IS31FL3733_HABITS;
extern const family_driver_t IS31FL3733_DRIVER;
extern const checker_t IS31FL3733_RESET_CHECKER, IS31FL3733_SETTINGS_CHECKER,
    IS31FL3733_BREATH_CHECKER;

static const family_checker_t CHECKERS[] = {
    {CHECKS_OF_RESETS, &IS31FL3733_RESET_CHECKER},
    {CHECKS_OF_SETTINGS, &IS31FL3733_SETTINGS_CHECKER},
    {CHECKS_OF_SETTINGS, &IS31FL3733_BREATH_CHECKER},
};

const sim_family_t IS31FL3733_DESCRIPTOR = {
    .model = &IS31FL3733_FAMILY,
    .habits = &IS31FL3733_HABITS,
    .driver = &IS31FL3733_DRIVER,
    CHECKERS_OF(CHECKERS),
    .add_gates = is31fl3733_add_gates,
    .ghost_fix = "Switch the de-ghosting resistors on: write 07h to registers 0Fh and 10h on page "
                 "3 (function).",
    .effects = is31fl3733_effects,
    .effect_of_led = is31fl3733_effect_of_led,
    .activities = is31fl3733_activities,
    .add_content = is31fl3733_add_content,
};
