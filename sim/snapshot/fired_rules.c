#include "sim/snapshot/fired_rules.h"

void fired_rules_of(const findings_t *findings, const rule_choices_t *choices,
                    fired_rules_t *rules) {
    *rules = (fired_rules_t){0};
    for (size_t number = 0; rule_at(number) != NULL; number++) {
        rules->tried.has[number] = !choices->disabled.has[number];
    }
    for (const finding_t *one = findings->items; one < findings->items + findings->count; one++) {
        const size_t number = rule_number(one->rule);
        if (!rules->fired.has[number] || is_more_severe(one->severity, rules->worst[number])) {
            rules->worst[number] = one->severity;
        }
        rules->fired.has[number] = true;
    }
}

bool finding_is_new(const finding_t *finding, const fired_rules_t *then) {
    const size_t number = rule_number(finding->rule);
    if (!then->tried.has[number]) {
        return false;
    }
    if (finding->severity == SEVERITY_NOTE) {
        const bool is_about_grouping = finding->is_advice && finding->rule->layer == LAYER_COST;
        return !is_about_grouping && !then->fired.has[number];
    }
    return !then->fired.has[number] || then->worst[number] == SEVERITY_NOTE;
}
