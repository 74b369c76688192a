// The light of a board, measured from the on-time that the scan gives each LED. Looking changes
// nothing. `lights` has one element for each chip.
#ifndef SIM_LOOK_H
#define SIM_LOOK_H

#include "sim/physics/physics.h"
#include "sim/sim.h"

// What a chip's pins do over its next complete scan, with no more input.
void look_drive(const sim_t *sim, size_t chip, drive_t *drive);

// Everything in a drive but the on-times and the set current.
void look_conditions(const device_t *device, drive_t *drive);

// The light at this moment, which is that of the next complete scan.
void look_chip(const sim_t *sim, size_t chip, light_t *light);
void look_board(const sim_t *sim, bool ghosts, light_t *lights);

#endif
