#include "sim/pictures/chip_content.h"

#include <string.h>

#include "sim/family.h"

void chip_content_of(const chip_t *chip, chip_content_t *content) {
    const sim_family_t *family = chip_sim_family(chip);
    content->count = chip_pictures(chip, content->pictures);
    memset(&content->blinks, 0, sizeof *content - offsetof(chip_content_t, blinks));
    if (family->add_content != NULL) {
        family->add_content(chip, content);
    }
}
