// Simulates a keyboard's switch matrix, connected to a processor's pins. A pressed key connects a
// row wire to a column wire through a diode. A column may be driven by a shift register instead of
// a pin.
#ifndef FRONTENDS_FIRMWARE_PROCESSOR_KEY_MATRIX_H
#define FRONTENDS_FIRMWARE_PROCESSOR_KEY_MATRIX_H

#include "frontends/firmware/processor/shift_register.h"
#include "sim/keyboard.h"

typedef struct {
    matrix_wiring_t wiring;
    mcu_pin_t rows[MAX_MATRIX_WIRES], columns[MAX_MATRIX_WIRES];
    mcu_pin_t direct[MAX_MATRIX_WIRES][MAX_MATRIX_WIRES];
    shift_register_t shifter;
    // For each column, a mask with the bit of the shift register's output that drives it, or 0 if
    // the column has its own pin.
    uint64_t column_outputs[MAX_MATRIX_WIRES];
} key_matrix_t;

// The pins that are driven low, and the pins that are driven high. The level of any other pin
// depends on its pull resistor.
typedef struct {
    pin_set_t low, high;
} pin_levels_t;

// Connects the matrix to the processor's pins. Returns null on success. If the matrix uses a pin
// that is not in `existing`, that pin is left unconnected, and its name is returned.
const char *key_matrix_wire(key_matrix_t *matrix, const switch_matrix_t *switches,
                            const pin_set_t *existing);

// Updates the shift register. Call this whenever an output pin changes, even if no key is down.
static inline void key_matrix_follow(key_matrix_t *matrix, const pin_levels_t *driven) {
    if (matrix->shifter.clock.mask != 0) {
        shift_register_follow(&matrix->shifter, &driven->high);
    }
}

// Returns the pins that the pressed keys pull low or high, given the pins that the processor
// drives.
pin_levels_t key_matrix_levels(const key_matrix_t *matrix, const key_set_t *down,
                               const pin_levels_t *driven);

#endif
