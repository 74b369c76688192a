// Decides whether one finding is the result of another, using only the recorded facts.
//
// A finding lists the registers that it depends on, and a mistake may have lost some registers:
// their intended values never arrived, or were overwritten. Finding B follows from finding A only
// if A lost the registers that B depends on, A came first, and nothing has written those registers
// since. tests/sim/diagnosis/causes_test.c checks this by experiment: when A is removed from the
// firmware, B must disappear.
#ifndef SIM_DIAGNOSIS_CAUSES_H
#define SIM_DIAGNOSIS_CAUSES_H

#include "sim/diagnosis/diagnosis.h"

// Returns the finding that directly caused `symptom`, or null. `symptom` need not be one of the
// diagnosis's findings. For example, `why` makes up a finding that depends on a dark LED's on/off
// bit, in order to ask which mistake left that bit clear.
const finding_t *cause_of(const diagnosis_t *diagnosis, const sim_t *sim, const finding_t *symptom);

// Returns the reason, according to the registers' history, why the registers in `dependencies` lack
// their intended values at this moment. For example, it is LOSS_LOCKED if their values went to the
// wrong page because FDh was locked. Returns LOSS_NONE if no single reason explains them.
loss_kind_t recorded_loss_behind(const diagnosis_t *diagnosis, const sim_t *sim,
                                 const dependencies_t *dependencies);

#endif
