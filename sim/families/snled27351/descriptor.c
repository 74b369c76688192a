// The descriptor of the SNLED27351, and its recommended settings. This chip plays no effects by
// itself.
#include "base/arrays.h"
#include "model/snled27351/engine.h"
#include "sim/driver/family_driver.h"

extern const driver_habits_t SNLED27351_HABITS;
extern const checker_t SNLED27351_CHECKER;

// No datasheet is available, so these values are the ones that QMK's driver sets on real keyboards.
static const register_setting_t RECOMMENDED[] = {
    {{SNLED_PAGE_FUNCTION, SNLED_PULLS, UINT8_MAX}, 0xAA}, // Enables all pull resistors.
    {{SNLED_PAGE_FUNCTION, 0x15, UINT8_MAX}, 0x04},        // Enables the PWM phase delay.
    {{SNLED_PAGE_FUNCTION, 0x16, UINT8_MAX}, 0xC0},        // Enables both slew rate controls.
};

static const family_driver_t DRIVER = {.recommended = RECOMMENDED,
                                       .recommended_count = COUNT_OF(RECOMMENDED)};

static const family_checker_t CHECKERS[] = {
    {CHECKS_OF_DRAWING, &SNLED27351_CHECKER},
};

static bool runs_detection(const chip_t *chip, const access_t *access) {
    return access->outcome == ACCESS_STORED && access->page == SNLED_PAGE_FUNCTION &&
           snled27351_starts_detection(chip, access);
}

const sim_family_t SNLED27351_DESCRIPTOR = {
    .runs_detection = runs_detection,
    .model = &SNLED27351_FAMILY,
    .habits = &SNLED27351_HABITS,
    .driver = &DRIVER,
    CHECKERS_OF(CHECKERS),
};
