// Bounds that hold for every possible picture at a chip's present current setting. They let peak.c
// and survey.c skip the full calculation for most pictures.
//
// The method is to solve the worst case once: one LED of each colour at its highest set current,
// while every other LED on its row switch is on too. If that LED still gets its full current, no
// picture can be short of headroom, and each tick of duty adds a load that is known in advance. If
// it does not, the load per tick is bracketed between a lower and an upper bound.
#ifndef SIM_LIGHT_BOUNDS_H
#define SIM_LIGHT_BOUNDS_H

#include "sim/light/currents.h"

// Tells whether any picture could leave an LED short of headroom at this current setting.
bool bounds_may_starve(const currents_t *currents);

// Computes, for each colour, the bounds on how much one tick of an LED's duty changes the chip's
// supply current and heat. They apply to an LED that has no fault and only one output, in a row
// where no current bypasses its LED (see sneak.h).
void bounds_steps(const currents_t *currents, load_step_t steps[COLOUR_COUNT]);

// Returns looser bounds than bounds_steps does, which apply to any output. The lower bound is
// negative, because shortening a pulse can increase the supply current or heat if an LED has two
// outputs, or if current bypasses an LED (see sneak.h).
load_step_t bounds_any_step(const currents_t *currents);

#endif
