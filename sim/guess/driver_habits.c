#include "sim/guess/driver_habits.h"

extern const driver_habits_t IS31FL3733_HABITS, IS31FL3731_HABITS, IS31FL3741A_HABITS,
    SNLED27351_HABITS;

const driver_habits_t *driver_habits(family_id_t family) {
    static const driver_habits_t *const HABITS[FAMILY_COUNT] = {
        [FAMILY_IS31FL3733] = &IS31FL3733_HABITS,
        [FAMILY_IS31FL3731] = &IS31FL3731_HABITS,
        [FAMILY_IS31FL3741A] = &IS31FL3741A_HABITS,
        [FAMILY_SNLED27351] = &SNLED27351_HABITS,
    };
    return HABITS[family];
}
