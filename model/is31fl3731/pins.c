// The 3731's charlieplexed pins. It has two matrices of nine pins each. In the slot of row r, pin r
// of each matrix sinks current, and the other eight pins may source it.
#include "model/is31fl3731/engine.h"

led_pins_t is31fl3731_led_pins(const part_t *part, unsigned led) {
    const unsigned first_pin = led % COLUMN_COUNT / MATRIX_COLUMNS * ROW_COUNT;
    const unsigned row = part_row_of(part, led);
    const unsigned column = led % MATRIX_COLUMNS;
    return (led_pins_t){.anode = (uint8_t)(first_pin + (column < row ? column : column + 1)),
                        .cathode = (uint8_t)(first_pin + row)};
}

scan_setup_t is31fl3731_scan_setup(const chip_t *chip) {
    return (scan_setup_t){.held_row = -1,
                          .blanks_to_half_vcc = is31fl3731_bit(chip, FN_GHOST, GHOST_GEN)};
}

pin_drive_t is31fl3731_pin_drive(const chip_t *chip, pins_t pins, unsigned pin) {
    const unsigned matrix = pin / ROW_COUNT;
    const unsigned row = pin % ROW_COUNT;
    if (pins.rows == 0) {
        return pins.blanking && is31fl3731_bit(chip, FN_GHOST, GHOST_GEN) ? DRIVE_HALF_VCC
                                                                          : DRIVE_FLOATING;
    }
    if (pins.rows == 1U << row) {
        return DRIVE_SINK;
    }
    const unsigned column = matrix * MATRIX_COLUMNS + (pins.rows > 1U << row ? row : row - 1);
    return (pins.columns >> column) & 1 ? DRIVE_SOURCE : DRIVE_FLOATING;
}
