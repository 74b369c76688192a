// The recommended settings for an SNLED27351. This chip plays no effects by itself.
#include "model/snled27351/engine.h"
#include "sim/driver/family_driver.h"

// No datasheet is available, so these values are the ones that QMK's driver sets on real keyboards.
static const register_setting_t RECOMMENDED[] = {
    {{SNLED_PAGE_FUNCTION, SNLED_PULLS, UINT8_MAX}, 0xAA}, // Enables all pull resistors.
    {{SNLED_PAGE_FUNCTION, 0x15, UINT8_MAX}, 0x04},        // Enables the PWM phase delay.
    {{SNLED_PAGE_FUNCTION, 0x16, UINT8_MAX}, 0xC0},        // Enables both slew rate controls.
};

const family_driver_t SNLED27351_DRIVER = {
    .recommended = RECOMMENDED, .recommended_count = sizeof RECOMMENDED / sizeof RECOMMENDED[0]};
