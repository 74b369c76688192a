// The pins that connect a chip to its LED matrix: their names, which LEDs they drive, and their
// state during a tick. The pins are numbered from 0, in the order that the family's pin groups
// define.
#ifndef MODEL_MATRIX_H
#define MODEL_MATRIX_H

#include "model/chip.h"

typedef struct {
    const char *group; // The name without its number, such as "CS".
    // The datasheet's number for the pin, from 1. It is 0 if this part lacks the pin.
    uint8_t number;
    uint8_t pin;
} matrix_pin_t;

static inline const matrix_spec_t *part_matrix(const part_t *part) {
    return part->family->matrix;
}

// Returns the size of an array that is indexed by pin. That includes the pins that this part lacks
// but others of its family have.
static inline unsigned part_pin_slots(const part_t *part) {
    return (unsigned)part_matrix(part)->pins[0].count + part_matrix(part)->pins[1].count;
}

matrix_pin_t part_pin_name(const part_t *part, unsigned pin);

// Lists the matrix pins that the part has, in the datasheet's order. Returns the number of pins.
unsigned part_list_pins(const part_t *part, matrix_pin_t names[MAX_PINS]);

static inline led_pins_t part_led_pins(const part_t *part, unsigned led) {
    return part_matrix(part)->led_pins(part, led);
}

// Returns how the chip drives one pin, given the result of a tick.
static inline pin_drive_t chip_pin(const chip_t *chip, pins_t pins, unsigned pin) {
    return chip_family(chip)->matrix->pin_drive(chip, pins, pin);
}

// Implementations of matrix_spec_t's two functions for a matrix that has separate row and column
// pins. They work whether the rows sink or source.
led_pins_t row_column_led_pins(const part_t *part, unsigned led);
pin_drive_t row_column_pin_drive(const chip_t *chip, pins_t pins, unsigned pin);

#endif
