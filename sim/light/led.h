// Electrical models of the components of a matrix: the LEDs, the outputs that drive them, and the
// row switches.
#ifndef SIM_LIGHT_LED_H
#define SIM_LIGHT_LED_H

#include "sim/light/physics.h"

#define LED_FARADS 30e-12

// An LED, modelled as an ideal junction in series with a resistance. The junction carries amps =
// exp((volts - one_amp_volts) / slope_volts).
typedef struct {
    double slope_volts, one_amp_volts, ohms;
} diode_t;

// Returns the current-voltage curve of an LED of this colour. If the user gave a forward voltage
// (the chip key `vf`), the curve is shifted to have that voltage at the chip's highest current.
diode_t led_diode(const chip_config_t *config, colour_t colour);

double diode_volts(diode_t diode, double amps);

// Returns the current that the outputs are set to, by the datasheet's formula. `gain` is in 256ths
// [formula].
double set_current_ma(const chip_config_t *config, double gain);

static inline unsigned outputs_per_led(const chip_config_t *config) {
    return config->parallel ? 2 : 1;
}

// Returns the current that one output is set to deliver while it is on, including its scaling.
static inline double output_amps(const drive_t *drive, unsigned row, unsigned output) {
    const double amps = drive->set_ma[row] * 1e-3;
    return drive->scaled ? amps * drive->scaling[output] / (double)UNITY_GAIN : amps;
}

// Returns the voltage that a column's output needs across it to deliver its set current. With less
// voltage, the current falls in proportion.
double output_headroom_volts(const part_t *part, double set_amps);

double row_switch_ohms(const part_t *part);

#endif
