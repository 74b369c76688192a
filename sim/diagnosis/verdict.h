// Turns what the checkers found into the verdict: the list that the user sees.
#ifndef SIM_DIAGNOSIS_VERDICT_H
#define SIM_DIAGNOSIS_VERDICT_H

#include "sim/diagnosis/diagnosis.h"

// Leaves out the rules that are disabled or lack their evidence. Then it puts the most severe cause
// first, and after each cause the findings that follow from it. The choices may be null.
void verdict_form(diagnosis_t *diagnosis, const sim_t *sim, const rule_choices_t *choices);

// Whether there is a finding of a rule that is denied.
bool verdict_denies(const findings_t *findings);

// Whether there is such a finding, an error, or if `strict` a warning.
bool verdict_fails(const findings_t *findings, bool strict);

// The first finding of a verdict's group: the cause that the finding follows from, or itself.
const finding_t *verdict_root(const finding_t *finding);

#endif
