// The list of the families' files of rules.
#include "sim/diagnosis/family_rules.h"

extern const family_rules_t IS31FL3733_RULES, IS31FL3731_RULES, IS31FL3741A_RULES, SNLED27351_RULES;

static const family_rules_t *const FAMILIES[FAMILY_COUNT] = {
    [FAMILY_IS31FL3733] = &IS31FL3733_RULES,
    [FAMILY_IS31FL3731] = &IS31FL3731_RULES,
    [FAMILY_IS31FL3741A] = &IS31FL3741A_RULES,
    [FAMILY_SNLED27351] = &SNLED27351_RULES,
};

const family_rules_t *rules_of_family(family_id_t family) {
    return FAMILIES[family];
}

const rule_t *any_rule(size_t index) {
    if (index < RULE_COUNT) {
        return &RULES[index];
    }
    index -= RULE_COUNT;
    for (family_id_t family = 0; family < FAMILY_COUNT; family++) {
        if (index < FAMILIES[family]->rule_count) {
            return &FAMILIES[family]->rules[index];
        }
        index -= FAMILIES[family]->rule_count;
    }
    return NULL;
}
