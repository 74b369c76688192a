#include "sim/diagnosis/programme.h"

#include <string.h>

#include "sim/diagnosis/family_rules.h"

void programme_of(const chip_t *chip, programme_t *programme) {
    programme->count = chip_pictures(chip, programme->pictures);
    memset(&programme->blinks, 0, sizeof *programme - offsetof(programme_t, blinks));
    if (family_rules(chip)->add_effects != NULL) {
        family_rules(chip)->add_effects(chip, programme);
    }
}
