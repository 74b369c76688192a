#include "sim/light/led.h"

#include <math.h>

#define THERMAL_VOLTS 0.025865

// Gallium nitride (3.7 V at 34 mA) and AlInGaP (2.1 V), the application note's two kinds.
static diode_t diode_of(colour_t colour) {
    const bool nitride = colour == COLOUR_BLUE || colour == COLOUR_GREEN || colour == COLOUR_WHITE;
    const double slope = (nitride ? 3 : 2) * THERMAL_VOLTS;
    return (diode_t){slope, -slope * log(nitride ? 1e-20 : 1e-17), nitride ? 11.5 : 7.4};
}

double diode_volts(diode_t diode, double amps) {
    return diode.one_amp_volts + diode.slope_volts * log(amps) + diode.ohms * amps;
}

diode_t led_diode(const chip_config_t *config, unsigned led, double set_amps) {
    diode_t diode = diode_of(config->colour[led]);
    if (config->vf > 0 && set_amps > 0) {
        diode.one_amp_volts += config->vf - diode_volts(diode, set_amps);
    }
    return diode;
}

outputs_t part_outputs(part_id_t part) {
    const electrical_t *figures = part_get(part)->electrical;
    return (outputs_t){figures->column_headroom_mv / 1e3,
                       figures->row_mv / 1e3 / (figures->row_ma / 1e3)};
}
