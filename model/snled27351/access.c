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

static void test_leds(chip_t *chip, const uint8_t *faulty, uint8_t results) {
    uint8_t *control = chip->registers[SNLED_PAGE_CONTROL];
    for (unsigned led = 0; led < SNLED_CB * SNLED_CA; led++) {
        const bool driven =
            led_bit(&control[SNLED_ON_OFF], led) && led / SNLED_CA < chip->scan.rows;
        set_led_bit(&control[results], led, driven && led_bit(faulty, led));
    }
}

// The tests that 17h chooses start with a write to 18h, and are over at once [snled-detection].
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

void snled27351_write(chip_t *chip, access_t *access) {
    chip_store(chip, access);
    const bool new_ssd =
        access->reg == SNLED_SHUTDOWN && ((access->value ^ access->previous) & SNLED_SSD);
    if (new_ssd || rows_asked_for(chip) != chip->scan.rows) {
        scan_restart(&chip->scan, rows_asked_for(chip), chip_rate(chip)); // [wake-at-first-row]
    }
    if (access->reg == SNLED_DETECTION_DUTY && access->value != 0 && chip_awake(chip)) {
        detect(chip);
    }
}
