// The side effects of power-on, and of register writes, on an SNLED27351.
#include "model/snled27351/engine.h"

// Returns the number of rows to scan, as set by register 14h. Neither of the two drivers that the
// model is based on defines codes 12 to 15, so those are assumed to scan every row [snled-rows].
static uint8_t scanned_rows(const chip_t *chip) {
    const unsigned code = chip->registers[SNLED_PAGE_FUNCTION][SNLED_SCAN_PHASE] & SNLED_SP;
    return (uint8_t)(code < SNLED_CB ? SNLED_CB - code : SNLED_CB);
}

void snled27351_power_on(chip_t *chip, uint32_t seed) {
    (void)seed;
    scan_restart(&chip->scan, scanned_rows(chip), chip_rate(chip));
    scan_set_gain(&chip->scan, UNITY_GAIN);
}

static void test_leds(chip_t *chip, const uint8_t *faulty, uint8_t results) {
    uint8_t *control = chip->registers[SNLED_PAGE_CONTROL];
    for (unsigned led = 0; led < SNLED_CB * SNLED_CA; led++) {
        const bool driven =
            led_bit(&control[SNLED_ON_OFF], led) && led / SNLED_CA < chip->scan.rows;
        set_led_bit(&control[results], led, driven && led_bit(faulty, led));
    }
}

// Runs the open and short tests that register 17h selects. A write to 18h starts them, and they
// finish at once [snled-detection].
static void detect(chip_t *chip) {
    uint8_t *function = chip->registers[SNLED_PAGE_FUNCTION];
    const uint8_t tests = function[SNLED_DETECTION] & (SNLED_DETECT_OPEN | SNLED_DETECT_SHORT);
    if (tests & SNLED_DETECT_OPEN) {
        test_leds(chip, chip->open_leds, SNLED_OPEN);
    }
    if (tests & SNLED_DETECT_SHORT) {
        test_leds(chip, chip->shorted_leds, SNLED_SHORT);
    }
    function[SNLED_DETECTION_FLAGS] |= tests;
    function[SNLED_DETECTION] = 0;
    function[SNLED_DETECTION_DUTY] = 0;
}

bool snled27351_starts_detection(const chip_t *chip, const access_t *access) {
    return access->reg == SNLED_DETECTION_DUTY && access->value != 0 && chip_awake(chip);
}

void snled27351_write(chip_t *chip, access_t *access) {
    chip_store(chip, access);
    const bool new_ssd =
        access->reg == SNLED_SHUTDOWN && ((access->value ^ access->previous) & SNLED_SSD);
    if (new_ssd || scanned_rows(chip) != chip->scan.rows) {
        // The scan begins again at its first row [wake-at-first-row].
        scan_restart(&chip->scan, scanned_rows(chip), chip_rate(chip));
    }
    if (snled27351_starts_detection(chip, access)) {
        detect(chip);
    }
}
