// Measures the light of a simulated board. This header is the entry point to sim/light/, which
// works in these stages:
//
// 1. Drive. A copy of the chip is run for one whole scan, and the scan's meters show how long each
//    LED was on. Those on-times, with the set currents, timings, pull resistors and faults, make up
//    a drive_t (physics.h). Only a copy is run, so measuring never changes the sim.
// 2. Currents. currents.c turns the drive into each LED's mean current, and the chip's supply
//    current and heat. headroom.c reduces the current of LEDs that lack voltage, and sneak.c
//    handles rows in which a fault sends current through the wrong LEDs.
// 3. Ghosts. On request, ghosts.c simulates the matrix as a circuit, to find the stray currents in
//    dark LEDs. This is about a thousand times slower than the previous stage.
// 4. Colour. colour.c turns the currents into the colours that are drawn.
//
// Two more modules follow a whole run: peak.c finds the highest load, and survey.c finds the worst
// headroom and ghosts. Both use bounds.c to skip most of the work. docs/internals/physics.md
// describes the physical models.
#ifndef SIM_LIGHT_MEASURE_H
#define SIM_LIGHT_MEASURE_H

#include "sim/light/physics.h"
#include "sim/sim.h"

// Measures how a chip drives its LEDs during its next complete scan, assuming no more input.
void measure_drive(const sim_t *sim, size_t chip, drive_t *drive);

// Measures how a chip drives its LEDs during the next `ns` nanoseconds only, like a camera with a
// fast shutter. An LED that is on for all of that time, or for a whole t_SCAN, gets the full duty.
void measure_drive_during(const sim_t *sim, size_t chip, uint64_t ns, drive_t *drive);

// Copies a chip, and runs the copy to the start of its next scan. Returns false if the chip is not
// scanning.
bool copy_at_next_scan(const sim_t *sim, size_t chip, device_t *copy);

// Lists the pictures that a chip may show with no more input, with any effect at its brightest.
// Returns the number of pictures, which is 0 if the chip is not scanning.
unsigned list_possible_pictures(const sim_t *sim, size_t chip, picture_t pictures[MAX_PICTURES]);

// Works out how a chip would drive its LEDs to show a picture. This is quick, because it does not
// run the chip.
void drive_for_picture(const sim_t *sim, size_t chip, const picture_t *picture, drive_t *drive);

// Computes the light that a chip would give for a picture, without the ghost simulation.
void light_for_picture(const sim_t *sim, size_t chip, const picture_t *picture, light_t *light);

// Returns the number of scans per second, or 0 if the chip is not scanning.
double scan_rate_hz(const sim_t *sim, size_t chip);

// These functions measure the light of one chip, or of every chip, over the next complete scan.
// `lights` must have one element per chip.
void measure_chip_light(const sim_t *sim, size_t chip, light_t *light);
void measure_board_light(const sim_t *sim, bool ghosts, light_t *lights);

#endif
