// What each access to an SNLED27351 sets off.
#include "model/snled27351/engine.h"

// A code that no driver has scans every row [snled-rows].
static uint8_t rows_asked_for(const chip_t *chip) {
    const unsigned code = chip->registers[SNLED_PAGE_FUNCTION][SNLED_SCAN_PHASE] & SNLED_SP;
    return (uint8_t)(code < SNLED_CB ? SNLED_CB - code : SNLED_CB);
}

void snled27351_power_on(chip_t *chip, uint32_t seed) {
    (void)seed;
    scan_restart(&chip->scan, rows_asked_for(chip), chip_rate(chip));
    scan_set_gain(&chip->scan, UNITY_GAIN);
}

// A test is over at once, and covers the rows that are scanned [snled-detection].
static void detect(chip_t *chip, uint8_t flag, const uint8_t *faulty, uint8_t results) {
    for (unsigned led = 0; led < SNLED_CB * SNLED_CA; led++) {
        set_led_bit(&chip->registers[SNLED_PAGE_CONTROL][results], led,
                    led_bit(faulty, led) && led / SNLED_CA < chip->scan.rows);
    }
    chip->registers[SNLED_PAGE_FUNCTION][SNLED_DETECTION_FLAGS] |= flag;
}

void snled27351_write(chip_t *chip, access_t *access) {
    chip_store(chip, access);
    const bool new_ssd =
        access->reg == SNLED_SHUTDOWN && ((access->value ^ access->previous) & SNLED_SSD);
    if (new_ssd || rows_asked_for(chip) != chip->scan.rows) {
        scan_restart(&chip->scan, rows_asked_for(chip), chip_rate(chip)); // [wake-at-first-row]
    }
    if (access->reg == SNLED_DETECTION && (access->value & SNLED_DETECT_OPEN)) {
        detect(chip, SNLED_DETECT_OPEN, chip->open_leds, SNLED_OPEN);
    }
    if (access->reg == SNLED_DETECTION && (access->value & SNLED_DETECT_SHORT)) {
        detect(chip, SNLED_DETECT_SHORT, chip->shorted_leds, SNLED_SHORT);
    }
}
