// What the families' reset checkers share: following the writes that were meant to reset a chip but
// did not, and judging whether that harmed the light.
#ifndef SIM_DIAGNOSIS_CHECKERS_FAILED_RESETS_H
#define SIM_DIAGNOSIS_CHECKERS_FAILED_RESETS_H

#include "sim/diagnosis/checker.h"

typedef struct {
    repeats_t writes;
    access_t last;
} failed_resets_t;

// Call this for each write.
void note_failed_reset(const inspection_t *at, failed_resets_t *failures, const access_t *access);

// Emits a finding if any reset failed. `mistake` ends the sentence that begins "the reset register
// (11h on page 3)".
void judge_failed_resets(const inspection_t *at, const failed_resets_t *failures,
                         const rule_t *rule, const char *mistake);

#endif
