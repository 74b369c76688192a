// The steady currents of a scan, a row at a time, for those who follow a picture as it changes.
#ifndef SIM_LIGHT_CURRENTS_H
#define SIM_LIGHT_CURRENTS_H

#include "sim/light/headroom.h"
#include "sim/light/load.h"
#include "sim/light/sneak.h"

typedef struct {
    const chip_config_t *config;
    const part_t *part;
    const drive_t *drive;
    double ma_per_amp_tick; // the mean current of an amp for one tick in each of a row's slots
    diode_t diodes[COLOUR_COUNT];
    sneak_paths_t paths;
    sag_memo_t *sags;
} currents_t;

// The drive and the memo must outlive it.
void currents_init(currents_t *currents, const chip_config_t *config, const drive_t *drive,
                   sag_memo_t *sags);

// A group on one of the chip's row switches, with no LEDs yet.
void currents_begin_group(const currents_t *currents, led_group_t *group);

// Adds what flows in one row's slots to the LEDs of a light.
load_t currents_add_row(const currents_t *currents, unsigned row, light_t *light);

// As physics_currents.
void currents_fill_light(const currents_t *currents, light_t *light);

// What the chip takes with every LED dark.
load_t currents_quiescent(const chip_config_t *config, power_state_t power);

double junction_c(const chip_config_t *config, double power_mw);

#endif
