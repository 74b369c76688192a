// Decides whether one finding is the result of another, using only the recorded facts.
//
// A finding lists the registers that it depends on, and a mistake may have lost some registers:
// their intended values never arrived, or were overwritten. Finding B follows from finding A only
// if A lost the registers that B depends on, A came first, and nothing has written those registers
// since. tests/verdicts/causes_test.c checks this by experiment: when A is removed from the
// firmware, B must disappear.
#ifndef SIM_DIAGNOSIS_CAUSES_H
#define SIM_DIAGNOSIS_CAUSES_H

#include "sim/diagnosis/diagnosis.h"

// Returns the finding that directly caused `symptom`, or null. `symptom` need not be one of the
// diagnosis's findings: `why` passes a made-up finding that depends on a gate's register.
const finding_t *cause_of(const diagnosis_t *diagnosis, const sim_t *sim, const finding_t *symptom);

// Returns the kind of recorded loss that currently explains the values of the registers in
// `dependencies`. Returns LOSS_NONE if no single kind explains them.
loss_kind_t recorded_loss_behind(const diagnosis_t *diagnosis, const sim_t *sim,
                                 const dependencies_t *dependencies);

#endif
