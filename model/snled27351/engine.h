// The register addresses and constants of the SNLED27351, on I2C, and the functions that implement
// its behaviour. We have no datasheet for it. The model follows what two independent drivers agree
// on, and takes the scan time and the currents from one of them. model/chip.h describes the model
// as a whole.
//
// What is not modelled: the sleep bit, the pull resistors, the phase delay and the slew rates are
// stored but have no effect, and the thermal flag is always 0 [snled-stored].
#ifndef MODEL_SNLED27351_ENGINE_H
#define MODEL_SNLED27351_ENGINE_H

#include "model/chip.h"

enum { SNLED_CB = 12, SNLED_CA = 16 };

enum { SNLED_PAGE_CONTROL, SNLED_PAGE_PWM, SNLED_PAGE_FUNCTION = 3, SNLED_PAGE_CURRENT };

// The first register of each block on page 0 (LED control).
enum { SNLED_ON_OFF = 0x00, SNLED_OPEN = 0x18, SNLED_SHORT = 0x30 };

// The registers of page 3 (function).
enum {
    SNLED_SHUTDOWN = 0x00,
    SNLED_ID = 0x11,
    SNLED_PULLS = 0x13,
    SNLED_SCAN_PHASE = 0x14,
    SNLED_DETECTION = 0x17,
    SNLED_DETECTION_DUTY = 0x18,
    SNLED_DETECTION_FLAGS = 0x19,
    SNLED_SOFTWARE_SLEEP = 0x1A
};
enum { SNLED_SSD = 0x01, SNLED_SP = 0x0F, SNLED_SLEEP = 0x02 };
// In register 17h, these bits select the test for open or for shorted LEDs. In register 19h, they
// show that the test has finished.
enum { SNLED_DETECT_OPEN = 0x80, SNLED_DETECT_SHORT = 0x40 };

// Page 4 (current tune) sets each row's current in steps of SNLED_STEP_UA. Values from 1 up to
// SNLED_LEAST_STEP all give the current of SNLED_LEAST_STEP.
enum { SNLED_STEP_UA = 157, SNLED_LEAST_STEP = 3 };

extern const family_t SNLED27351_FAMILY;
extern const register_map_t SNLED27351_MAP;

// Power-on and register writes, in access.c.
void snled27351_power_on(chip_t *chip, uint32_t seed);
// Tells whether a write to the function page starts a detection.
bool snled27351_starts_detection(const chip_t *chip, const access_t *access);
void snled27351_write(chip_t *chip, access_t *access);

// Queries and the passage of time, in run.c.
const rate_t *snled27351_rate(const chip_t *chip);
scan_setup_t snled27351_scan_setup(const chip_t *chip);
unsigned snled27351_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]);
void snled27351_scaling(const chip_t *chip, uint8_t scaling[MAX_LEDS]);
pins_t snled27351_tick(chip_t *chip);
void snled27351_advance(chip_t *chip, uint64_t ticks);

#endif
