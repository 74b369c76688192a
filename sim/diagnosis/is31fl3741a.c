// The diagnosis of the IS31FL3741A.
#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/warm.h"

static match_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address, (void)late;
    return (match_t){profile->unlocked_selections > 0 ? FIT_SURE : FIT_NONE, PART_3741A, NULL};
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

const family_rules_t IS31FL3741A_RULES = {.recognise = recognise,
                                          .warm_up = warm_up,
                                          .is_set_once = is_set_once,
                                          .ghost_fix =
                                              "Give the lines pull resistors, in 02h of page 4."};
