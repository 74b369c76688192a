// The light of a board, measured from the on-time that the scan gives each LED. Looking changes
// nothing. `lights` has one element for each chip.
#ifndef SIM_LOOK_H
#define SIM_LOOK_H

#include "sim/physics/physics.h"
#include "sim/sim.h"

// What a chip's pins do over its next complete scan, with no more input.
void look_drive(const sim_t *sim, size_t chip, drive_t *drive);

// The light at this moment, which is that of the next complete scan. Ghosts cost far more than
// the rest, and stay 0 unless asked for.
void look_chip(const sim_t *sim, size_t chip, bool ghosts, light_t *light);
void look_board(const sim_t *sim, bool ghosts, light_t *lights);

// The mean light between two snapshots of one run, as a camera with its shutter open would take it.
// Over less than a scan it shows single rows, at up to their peak current. It has no ghosts.
void look_exposure(const sim_t *from, const sim_t *to, light_t *lights);

#endif
