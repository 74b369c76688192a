#include "sim/light/effects.h"

#include <stdio.h>
#include <string.h>

extern const family_effects_t IS31FL3733_EFFECTS, IS31FL3731_EFFECTS;

static const family_effects_t *const EFFECTS[FAMILY_COUNT] = {
    [FAMILY_IS31FL3733] = &IS31FL3733_EFFECTS,
    [FAMILY_IS31FL3731] = &IS31FL3731_EFFECTS,
};

void effects_of_chip(const chip_t *chip, effects_t *effects) {
    const family_effects_t *family = EFFECTS[chip_family(chip)->id];
    memset(effects, 0, sizeof *effects);
    if (family != NULL) {
        family->of_chip(chip, effects);
    } else {
        snprintf(effects->details, sizeof effects->details,
                 "This part has no built-in effects, such as breathing.");
    }
}

const char *effect_of_led(const chip_t *chip, unsigned led) {
    const family_effects_t *family = EFFECTS[chip_family(chip)->id];
    return family != NULL && family->of_led != NULL ? family->of_led(chip, led) : NULL;
}
