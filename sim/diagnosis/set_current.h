// Works out the LED current that a chip's registers select, and whether it is higher than the
// datasheet covers.
#ifndef SIM_DIAGNOSIS_SET_CURRENT_H
#define SIM_DIAGNOSIS_SET_CURRENT_H

#include "sim/light/led.h"

// Returns the highest current that the global current and the scaling select for any fitted LED.
static inline double highest_set_ma(const chip_config_t *config, const chip_t *chip) {
    const register_bits_t gcc = chip_family(chip)->current;
    const double full_ma =
        set_current_ma(config, gcc.mask != 0 ? chip_bits(chip, gcc) : UNITY_GAIN);
    uint8_t scaling[MAX_LEDS];
    if (!chip_scaling(chip, scaling)) {
        return full_ma;
    }
    unsigned most = 0;
    for (unsigned led = 0; led < part_led_slots(chip_part(chip)); led++) {
        most = config->fitted[led] && scaling[led] > most ? scaling[led] : most;
    }
    return full_ma * most / (double)UNITY_GAIN;
}

// Returns true if the selected current is higher than the one at which the datasheet states its
// electrical figures, so that results must be extrapolated. The datasheet rounds that current to
// the milliamp, so 1 mA extra is allowed.
static inline bool current_is_extrapolated(const chip_config_t *config, const chip_t *chip) {
    return highest_set_ma(config, chip) > chip_part(chip)->electrical->column_ma + 1;
}

#endif
