// What holds for every picture at one setting of the current, so that most need no physics.
#ifndef SIM_LIGHT_BOUNDS_H
#define SIM_LIGHT_BOUNDS_H

#include "sim/light/currents.h"

// Whether some picture would leave an LED short of headroom at this current.
bool bounds_may_starve(const currents_t *currents);

// By colour, for a sound LED with one output, in a row with no sneak path in use.
void bounds_steps(const currents_t *currents, load_step_t steps[COLOUR_COUNT]);

// For any output at all. With two outputs or a sneak path, a shorter pulse may also add to the
// load.
load_step_t bounds_any_step(const currents_t *currents);

#endif
