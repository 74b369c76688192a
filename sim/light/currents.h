// The steady currents of a scan, a row at a time, for those who follow a picture as it changes.
#ifndef SIM_LIGHT_CURRENTS_H
#define SIM_LIGHT_CURRENTS_H

#include "sim/light/load.h"
#include "sim/light/sneak.h"

typedef struct {
    const chip_config_t *config;
    const part_t *part;
    const drive_t *drive;
    double ma_an_amp_tick; // the mean current of an amp for one tick in each of a row's slots
    diode_t diodes[COLOUR_COUNT];
    sneak_paths_t paths;
} currents_t;

// The drive must outlive it, and only its duties may change meanwhile.
void currents_init(currents_t *currents, const chip_config_t *config, const drive_t *drive);

// Adds what flows in one row's slots to the LEDs of a light.
load_t currents_add_row(const currents_t *currents, unsigned row, light_t *light);

// What the chip takes with every LED dark.
load_t currents_quiescent(const chip_config_t *config, power_state_t power);

double junction_c(const chip_config_t *config, double power_mw);

// Whether some picture would leave an LED short of headroom at this current.
bool currents_may_starve(const currents_t *currents);

// By colour, for a sound LED with one output, in a row with no sneak path in use.
void currents_bound_steps(const currents_t *currents, load_step_t steps[COLOUR_COUNT]);

// For any output at all. With two outputs or a sneak path, a shorter pulse may also add to the
// load.
load_step_t currents_bound_crossed_step(const currents_t *currents);

#endif
