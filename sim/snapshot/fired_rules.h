// The part of a run's findings that a snapshot stores: which rules were *tried* (not disabled), and
// which of those *fired* (produced a finding).
#ifndef SIM_SNAPSHOT_FIRED_RULES_H
#define SIM_SNAPSHOT_FIRED_RULES_H

#include "sim/diagnosis/findings.h"
#include "sim/diagnosis/rule_choices.h"

// A zeroed struct means that no rule was tried.
typedef struct {
    rule_set_t tried, fired;
    severity_t worst[MAX_RULES]; // For each rule that fired, the worst severity of its findings.
} fired_rules_t;

void fired_rules_of(const findings_t *findings, const rule_choices_t *choices,
                    fired_rules_t *rules);

// Returns true if a finding is new, and so should fail the snapshot test. `then` holds the rules as
// they were in the snapshot's run. The finding is new if its rule was enabled in that run but found
// nothing, or if the rule produced only a note then and produces a warning or an error in this run.
// Advice about bus cost is never new, because it depends on how the writes are grouped.
bool finding_is_new(const finding_t *finding, const fired_rules_t *then);

#endif
