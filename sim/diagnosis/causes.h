// Links what is wrong to its cause, by the data alone.
//
// B follows from A only if A lost the registers that B rests on, before B, and nothing has written
// them since. The test of that is an experiment: take A out of the firmware, and B must go.
#ifndef SIM_DIAGNOSIS_CAUSES_H
#define SIM_DIAGNOSIS_CAUSES_H

#include "sim/diagnosis/diagnosis.h"

// The finding that another follows from directly, or null. `symptom` need not be in the list: `why`
// asks about one that rests on a gate's register.
const finding_t *cause_of(const diagnosis_t *diagnosis, const sim_t *sim, const finding_t *symptom);

// The one kind of loss among the facts that accounts for some grounds just now, or LOSS_NONE.
loss_kind_t recorded_loss_behind(const diagnosis_t *diagnosis, const sim_t *sim,
                                 const grounds_t *grounds);

#endif
