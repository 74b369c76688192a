#include "sim/pictures/chip_content.h"

#include <string.h>

#include "sim/pictures/family_content.h"

static void (*const ADD_EFFECTS[FAMILY_COUNT])(const chip_t *, chip_content_t *) = {
    [FAMILY_IS31FL3733] = is31fl3733_add_effects,
    [FAMILY_IS31FL3731] = is31fl3731_add_effects,
};

void chip_content_of(const chip_t *chip, chip_content_t *content) {
    content->count = chip_pictures(chip, content->pictures);
    memset(&content->blinks, 0, sizeof *content - offsetof(chip_content_t, blinks));
    if (ADD_EFFECTS[chip_family(chip)->id] != NULL) {
        ADD_EFFECTS[chip_family(chip)->id](chip, content);
    }
}
