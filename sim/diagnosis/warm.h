// For a capture that missed the initialisation: sets a chip up as a driver would have.
#ifndef SIM_DIAGNOSIS_WARM_H
#define SIM_DIAGNOSIS_WARM_H

#include "sim/sim.h"

// Call it at power-on, with the first events. What it assumes does not count as written, and is
// put into words in `assumed`.
void warm_up(sim_t *sim, size_t chip, const event_t *events, size_t count, problem_t *assumed);

#endif
