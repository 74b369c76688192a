// Works out what an SNLED27351 shows, and runs it through time. It has no timers, so only its scan
// moves.
#include <string.h>

#include "model/snled27351/engine.h"
#include "model/still.h"

const rate_t *snled27351_rate(const chip_t *chip) {
    return chip_part(chip)->rates;
}

scan_setup_t snled27351_scan_setup(const chip_t *chip) {
    (void)chip;
    return (scan_setup_t){.held_row = -1};
}

static void row_duties(const chip_t *chip, unsigned row, uint16_t *restrict duty) {
    scan_mask_duties(&chip->registers[SNLED_PAGE_PWM][(size_t)row * SNLED_CA],
                     row_bits(&chip->registers[SNLED_PAGE_CONTROL][SNLED_ON_OFF], row), duty);
}

unsigned snled27351_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]) {
    still_picture(chip, row_duties, &pictures[0]);
    return 1;
}

void snled27351_scaling(const chip_t *chip, uint8_t scaling[MAX_LEDS]) {
    memset(scaling, 0, MAX_LEDS);
    for (size_t row = 0; row < SNLED_CB; row++) {
        const uint8_t step = chip->registers[SNLED_PAGE_CURRENT][row];
        memset(&scaling[row * SNLED_CA],
               step > 0 && step < SNLED_LEAST_STEP ? SNLED_LEAST_STEP : step, SNLED_CA);
    }
}

pins_t snled27351_tick(chip_t *chip) {
    pins_t pins = still_tick(chip, row_duties);
    pins.intb = true;
    return pins;
}

void snled27351_advance(chip_t *chip, uint64_t ticks) {
    still_advance(chip, ticks, row_duties);
}
