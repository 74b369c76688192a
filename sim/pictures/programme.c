#include "sim/pictures/programme.h"

#include <string.h>

#include "sim/pictures/family_programmes.h"

static void (*const ADD_EFFECTS[FAMILY_COUNT])(const chip_t *, programme_t *) = {
    [FAMILY_IS31FL3733] = is31fl3733_add_effects,
    [FAMILY_IS31FL3731] = is31fl3731_add_effects,
};

void programme_of(const chip_t *chip, programme_t *content) {
    content->count = chip_pictures(chip, content->pictures);
    memset(&content->blinks, 0, sizeof *content - offsetof(programme_t, blinks));
    if (ADD_EFFECTS[chip_family(chip)->id] != NULL) {
        ADD_EFFECTS[chip_family(chip)->id](chip, content);
    }
}
