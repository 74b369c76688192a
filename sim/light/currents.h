// Computes the mean current of each driven LED, allowing for headroom, and the supply current and
// heat that result. It works one row at a time, so that code which tracks a changing picture can
// recompute only the rows that changed.
#ifndef SIM_LIGHT_CURRENTS_H
#define SIM_LIGHT_CURRENTS_H

#include "sim/light/headroom.h"
#include "sim/light/load.h"
#include "sim/light/sneak.h"

typedef struct {
    const chip_config_t *config;
    const part_t *part;
    const drive_t *drive;
    // Converts an LED's pulse to its mean current. Multiply the pulse's current in amps by its
    // length in ticks, and by this factor, to get mA averaged over the scan.
    double ma_per_amp_tick;
    diode_t diodes[COLOUR_COUNT];
    sneak_paths_t paths;
    droop_cache_t *droop_cache;
} currents_t;

// Prepares to compute the currents that result from the duties and settings in `drive`. `drive` and
// the cache must outlive `currents`.
void currents_init(currents_t *currents, const chip_config_t *config, const drive_t *drive,
                   droop_cache_t *droop_cache);

// Initialises an empty group of LEDs on one of the chip's row switches.
void currents_begin_group(const currents_t *currents, led_group_t *group);

// Adds the currents that flow during one row's slots to `light`. Returns the supply current and
// heat that the row causes.
load_t currents_add_row(const currents_t *currents, unsigned row, light_t *light);

// Does what physics_currents does, for a currents_t that is already prepared.
void currents_fill_light(const currents_t *currents, light_t *light);

// Returns the supply current and heat of the chip itself, with every LED dark.
load_t currents_quiescent(const chip_config_t *config, power_state_t power);

double junction_c(const chip_config_t *config, double power_mw);

#endif
