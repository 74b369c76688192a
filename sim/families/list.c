// The list of the families' descriptors. If some traffic fits two families equally well, the guess
// picks the earlier one.
#include <stdlib.h>

#include "base/arrays.h"
#include "sim/family.h"

extern const sim_family_t IS31FL3733_DESCRIPTOR, IS31FL3731_DESCRIPTOR, IS31FL3741A_DESCRIPTOR,
    SNLED27351_DESCRIPTOR;

static const sim_family_t *const FAMILIES[] = {
    &IS31FL3733_DESCRIPTOR,
    &IS31FL3731_DESCRIPTOR,
    &IS31FL3741A_DESCRIPTOR,
    &SNLED27351_DESCRIPTOR,
};

enum { FAMILIES_LISTED = COUNT_OF(FAMILIES) };

size_t sim_family_count(void) {
    return FAMILIES_LISTED;
}

const sim_family_t *sim_family_at(size_t index) {
    return FAMILIES[index];
}

const sim_family_t *sim_family_of(const part_t *part) {
    for (size_t index = 0; index < FAMILIES_LISTED; index++) {
        if (FAMILIES[index]->model == part->family) {
            return FAMILIES[index];
        }
    }
    abort(); // The part's family is missing from FAMILIES.
}
