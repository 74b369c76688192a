// The electrical parts of a matrix: an LED, and the outputs that drive it.
#ifndef SIM_LIGHT_LED_H
#define SIM_LIGHT_LED_H

#include "sim/light/physics.h"

#define LED_FARADS 30e-12

// A junction that carries amps = exp((volts - one_amp_volts) / slope_volts), and a resistance.
typedef struct {
    double slope_volts, one_amp_volts, ohms;
} diode_t;

// By colour, or shifted to have the chip's `vf` at its highest current.
diode_t led_diode(const chip_config_t *config, colour_t colour);

double diode_volts(diode_t diode, double amps);

// The current that the outputs aim at, with a gain in 256ths [formula].
double set_current_ma(const chip_config_t *config, double gain);

static inline unsigned outputs_per_led(const chip_config_t *config) {
    return config->parallel ? 2 : 1;
}

// What one output aims at while it is on.
static inline double output_amps(const drive_t *drive, unsigned row, unsigned output) {
    const double amps = drive->set_ma[row] * 1e-3;
    return drive->scaled ? amps * drive->scaling[output] / (double)UNITY_GAIN : amps;
}

// The volts that a column's output needs across it to give its set current. With fewer, it gives
// less in proportion.
double output_headroom_volts(const part_t *part, double set_amps);

double row_switch_ohms(const part_t *part);

#endif
