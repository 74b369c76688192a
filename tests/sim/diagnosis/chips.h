// The facts about each part that a firmware author would take from its datasheet. They are
// deliberately not taken from model/, so that the generated firmware cannot inherit a mistake in
// the model.
#ifndef TESTS_SIM_DIAGNOSIS_CHIPS_H
#define TESTS_SIM_DIAGNOSIS_CHIPS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { CHIP_3733, CHIP_3731, CHIP_3741A, CHIP_SNLED, CHIP_KINDS } chip_kind_t;

typedef struct {
    uint8_t page, first;
    unsigned count; // the number of registers; 0 if the part has no such block
} register_block_t;

typedef struct {
    uint8_t reg, value;
} setting_t;

typedef struct {
    const char *part;
    uint8_t addresses[2];
    bool has_lock;
    uint8_t function_page;
    setting_t wake, current, de_ghosting[2]; // a setting whose value is 0 is not written
    register_block_t on_off, blink, duties[2], scaling[2];
    unsigned leds;
    const char *first_led, *last_led; // the names of the LEDs with the first and last duties
} part_sheet_t;

extern const part_sheet_t CHIPS[CHIP_KINDS];

#endif
