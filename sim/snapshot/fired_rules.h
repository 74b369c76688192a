// What a snapshot keeps of the verdict: which rules were tried, and which of them fired.
#ifndef SIM_SNAPSHOT_FIRED_RULES_H
#define SIM_SNAPSHOT_FIRED_RULES_H

#include "sim/diagnosis/findings.h"
#include "sim/diagnosis/rule_choices.h"

// It starts zeroed.
typedef struct {
    rule_set_t tried, fired;
    severity_t worst[MAX_RULES]; // of each that fired
} fired_rules_t;

void fired_rules_of(const findings_t *findings, const rule_choices_t *choices,
                    fired_rules_t *rules);

// Whether a finding fails a snapshot: its rule was tried and did not fire then, or gave only a note
// and now gives more. Advice on the bus cost never does, because it turns on how the writes are
// grouped.
bool finding_is_new(const finding_t *finding, const fired_rules_t *then);

#endif
