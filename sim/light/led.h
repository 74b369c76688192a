// An LED as a diode with a series resistance and a capacitance.
#ifndef SIM_LIGHT_LED_H
#define SIM_LIGHT_LED_H

#include "sim/board/board.h"

#define LED_FARADS 30e-12

// Its junction carries amps = exp((volts - one_amp_volts) / slope_volts).
typedef struct {
    double slope_volts, one_amp_volts, ohms;
} diode_t;

// By colour, or shifted to have the chip's `vf` at the set current.
diode_t led_diode(const chip_config_t *config, unsigned led, double set_amps);

double diode_volts(diode_t diode, double amps);

// The outputs of a part, from its datasheet's headroom figures.
typedef struct {
    double source_volts; // that a source needs for its full current
    double sink_ohms;
} outputs_t;

outputs_t part_outputs(part_id_t part);

#endif
