// The diagnosis of the SNLED27351.
#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/warm.h"

static match_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address, (void)late;
    return (match_t){(profile->pages_selected & 0x818) == 0x18 && profile_highest(profile, 1) > 0xB3
                         ? FIT_SURE
                         : FIT_NONE,
                     PART_SNLED27351, NULL};
}

static void warm_up(chip_t *chip, const profile_t *profile, problem_t *assumed) {
    (void)profile;
    warm_select(chip, chip_function_page(chip));
    warm_fill(chip, chip_family(chip)->run_bit.reg, chip_family(chip)->run_bit.mask, 1);
    problem_set(assumed, "awake");
}

static bool is_set_once(uint8_t reg) {
    return reg > 1;
}

const family_rules_t SNLED27351_RULES = {
    .recognise = recognise, .warm_up = warm_up, .is_set_once = is_set_once};
