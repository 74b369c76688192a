// Turns the checkers' findings into the verdict, which is the filtered and sorted list that the
// user sees, and decides whether the run fails.
#ifndef SIM_DIAGNOSIS_VERDICT_H
#define SIM_DIAGNOSIS_VERDICT_H

#include "sim/diagnosis/diagnosis.h"

// Removes the findings of disabled rules, and those that the input has too little evidence for.
// Then it sorts the rest, with the most severe cause first and each cause followed by its results.
// `choices` may be null.
void verdict_form(diagnosis_t *diagnosis, const sim_t *sim, const rule_choices_t *choices);

// Returns true if any finding belongs to a rule that --deny names.
bool verdict_denies(const findings_t *findings);

// Returns true if there is an error or a denied finding. If `strict` is set, a warning counts too.
bool verdict_fails(const findings_t *findings, bool strict);

// Returns the root cause of a finding in a formed verdict, or the finding itself if it has no
// cause.
const finding_t *verdict_root(const finding_t *finding);

#endif
