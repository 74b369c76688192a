// What a board knows beyond its LEDs if it is a keyboard: its switch matrix and its processor.
// Zeroed, each says that nothing is known.
#ifndef SIM_BOARD_KEYBOARD_H
#define SIM_BOARD_KEYBOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_MATRIX_LINES = 32, MAX_KEYS = 256 };
enum { PIN_NAME_SIZE = 8, LEGEND_SIZE = 12, PROCESSOR_NAME_SIZE = 32 };

// A processor's pin as QMK names it, such as "B12". It is empty where there is no pin.
typedef char pin_name_t[PIN_NAME_SIZE];

typedef enum {
    WIRING_UNKNOWN, // no pins are given, as where a keyboard scans in its own code
    WIRING_COL2ROW, // diodes conduct from column to row: a low row pulls a pressed key's column low
    WIRING_ROW2COL, // a low column pulls a pressed key's row low
    WIRING_DIRECT   // a pressed key joins its own pin to ground
} matrix_wiring_t;

typedef struct {
    uint8_t row, column;                     // each is below MAX_MATRIX_LINES
    float centre_x, centre_y, width, height; // where it is drawn; a width of 0: it is not
    char legend[LEGEND_SIZE];
} board_key_t;

// Every place of the matrix can be pressed, whether or not `keys` has a keycap for it.
typedef struct {
    matrix_wiring_t wiring;
    size_t row_count, column_count;
    pin_name_t row_pins[MAX_MATRIX_LINES], column_pins[MAX_MATRIX_LINES];
    pin_name_t direct_pins[MAX_MATRIX_LINES][MAX_MATRIX_LINES]; // by row and column
    size_t key_count;
    board_key_t keys[MAX_KEYS];
} switch_matrix_t;

typedef struct {
    char name[PROCESSOR_NAME_SIZE];       // as QMK spells it: "atmega32u4", "STM32F303", "RP2040"
    char bootloader[PROCESSOR_NAME_SIZE]; // likewise: "atmel-dfu", "stm32duino"
    uint32_t clock_hz;                    // an AVR's F_CPU, or an STM32's crystal
    pin_name_t sdb_pin;
} board_processor_t;

// Which keys are down: bit `column` of `rows[row]`.
typedef struct {
    uint32_t rows[MAX_MATRIX_LINES];
} key_set_t;

static inline bool key_set_has(const key_set_t *set, unsigned row, unsigned column) {
    return (set->rows[row] >> column & 1) != 0;
}

static inline void key_set_put(key_set_t *set, unsigned row, unsigned column, bool down) {
    set->rows[row] = (set->rows[row] & ~(UINT32_C(1) << column)) | (uint32_t)down << column;
}

#endif
