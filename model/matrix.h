// The pins of a matrix. They are numbered from 0, as a family's pin groups say.
#ifndef MODEL_MATRIX_H
#define MODEL_MATRIX_H

#include "model/chip.h"

typedef struct {
    const char *group; // "CS"
    uint8_t number;    // from 1, as in the datasheet; 0 where the part lacks the pin
    uint8_t pin;
} matrix_pin_t;

static inline const matrix_spec_t *part_matrix(const part_t *part) {
    return part->family->matrix;
}

// One more than the highest pin, with any gaps.
static inline unsigned part_pin_slots(const part_t *part) {
    return (unsigned)part_matrix(part)->pins[0].count + part_matrix(part)->pins[1].count;
}

matrix_pin_t part_pin_name(const part_t *part, unsigned pin);

// The pins that the part has, in the datasheet's order. Returns their count.
unsigned part_list_pins(const part_t *part, matrix_pin_t names[MAX_PINS]);

static inline led_pins_t part_led_pins(const part_t *part, unsigned led) {
    return part_matrix(part)->led_pins(part, led);
}

// What a chip does to a pin during a tick.
static inline pin_drive_t chip_pin(const chip_t *chip, pins_t pins, unsigned pin) {
    return chip_family(chip)->matrix->pin_drive(chip, pins, pin);
}

// For the families whose rows and columns have pins of their own, of either polarity.
led_pins_t row_column_led_pins(const part_t *part, unsigned led);
pin_drive_t row_column_pin_drive(const chip_t *chip, pins_t pins, unsigned pin);

#endif
