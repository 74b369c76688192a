#include "sim/light/effects.h"

#include <stdio.h>
#include <string.h>

#include "sim/family.h"

void effects_of_chip(const chip_t *chip, effects_t *effects) {
    const sim_family_t *family = chip_sim_family(chip);
    memset(effects, 0, sizeof *effects);
    if (family->effects != NULL) {
        family->effects(chip, effects);
    } else {
        snprintf(effects->details, sizeof effects->details,
                 "This part has no built-in effects, such as breathing.");
    }
}

const char *effect_of_led(const chip_t *chip, unsigned led) {
    const sim_family_t *family = chip_sim_family(chip);
    return family->effect_of_led != NULL ? family->effect_of_led(chip, led) : NULL;
}
