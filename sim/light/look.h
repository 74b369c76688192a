// The light of a board, measured from the on-time that the scan gives each LED. Looking changes
// nothing. `lights` has one element for each chip.
#ifndef SIM_LIGHT_LOOK_H
#define SIM_LIGHT_LOOK_H

#include "sim/light/physics.h"
#include "sim/sim.h"

// What a chip's pins do over its next complete scan, with no more input.
void look_drive(const sim_t *sim, size_t chip, drive_t *drive);

// The same over the next `ns` alone, as a fast shutter would catch it: an LED that is on
// throughout, or for a whole t_SCAN, has the full duty.
void look_moment(const sim_t *sim, size_t chip, uint64_t ns, drive_t *drive);

// A copy of a chip, run on to where its next scan begins. False if the scan stands still.
bool look_ahead(const sim_t *sim, size_t chip, device_t *copy);

// The pictures that a chip may show with no more input, each with any effect at its brightest.
// There are none if its scan stands still. Returns their count.
unsigned look_pictures(const sim_t *sim, size_t chip, picture_t pictures[MAX_PICTURES]);

// What its pins would do for one of them. Nothing is run, so this is quick.
void look_picture_drive(const sim_t *sim, size_t chip, const picture_t *picture, drive_t *drive);

// Its steady currents.
void look_picture(const sim_t *sim, size_t chip, const picture_t *picture, light_t *light);

// Whole scans a second; 0 if the scan stands still.
double look_scan_hz(const sim_t *sim, size_t chip);

// The light at this moment, which is that of the next complete scan.
void look_chip(const sim_t *sim, size_t chip, light_t *light);
void look_board(const sim_t *sim, bool ghosts, light_t *lights);

#endif
