// What a firmware author takes from the datasheets. It is written out again here, apart from
// model/, so that the generated firmware does not inherit a mistake of the model's.
#ifndef TESTS_VERDICTS_CHIPS_H
#define TESTS_VERDICTS_CHIPS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { CHIP_3733, CHIP_3731, CHIP_3741A, CHIP_SNLED, CHIP_KINDS } chip_kind_t;

typedef struct {
    uint8_t page, first;
    unsigned count; // 0: there is none
} block_t;

typedef struct {
    uint8_t reg, value;
} setting_t;

typedef struct {
    const char *part;
    uint8_t addresses[2];
    bool has_lock;
    uint8_t function_page;
    setting_t wake, current, de_ghosting[2]; // a value of 0: there is none
    block_t on_off, blink, duties[2], scaling[2];
    unsigned leds;
    const char *first_led, *last_led; // by their duties' order
} chip_facts_t;

extern const chip_facts_t CHIPS[CHIP_KINDS];

#endif
