// The descriptor of the IS31FL3731.
#include "sim/families/is31fl3731/descriptor.h"

#include "model/is31fl3731/engine.h"

extern const driver_habits_t IS31FL3731_HABITS;
extern const family_driver_t IS31FL3731_DRIVER;
extern const checker_t IS31FL3731_FRAMES_CHECKER, IS31FL3731_SETTINGS_CHECKER;

static const family_checker_t CHECKERS[] = {
    {CHECKS_OF_DRAWING, &IS31FL3731_FRAMES_CHECKER},
    {CHECKS_OF_LIGHT, &IS31FL3731_SETTINGS_CHECKER},
};

const sim_family_t IS31FL3731_DESCRIPTOR = {
    .model = &IS31FL3731_FAMILY,
    .habits = &IS31FL3731_HABITS,
    .driver = &IS31FL3731_DRIVER,
    CHECKERS_OF(CHECKERS),
    .add_gates = is31fl3731_add_gates,
    .ghost_fix =
        "Switch de-ghosting on: write 10h (the GEN bit) to register C2h on page 11 (function).",
    .effects = is31fl3731_effects,
    .activities = is31fl3731_activities,
    .add_content = is31fl3731_add_content,
};
