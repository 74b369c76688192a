#include "model/matrix.h"

enum { ROWS, COLUMNS };

static bool group_has(const pin_group_t *group, unsigned pin) {
    return pin - group->first < group->count;
}

matrix_pin_t part_pin_name(const part_t *part, unsigned pin) {
    const matrix_spec_t *matrix = part_matrix(part);
    const bool is_row = group_has(&matrix->pins[ROWS], pin);
    const pin_group_t *group = &matrix->pins[is_row ? ROWS : COLUMNS];
    const unsigned index = pin - group->first;
    unsigned number = 0;
    if (is_row || matrix->kind == MATRIX_CHARLIEPLEXED) {
        number = index + 1;
    } else if (part_has_led(part, index)) {
        number = part_column_of(part, index);
    }
    return (matrix_pin_t){group->name, (uint8_t)number, (uint8_t)pin};
}

unsigned part_list_pins(const part_t *part, matrix_pin_t names[MAX_PINS]) {
    unsigned count = 0;
    for (unsigned index = ROWS; index <= COLUMNS; index++) {
        const pin_group_t *group = &part_matrix(part)->pins[index];
        for (unsigned pin = group->first; group_has(group, pin); pin++) {
            names[count] = part_pin_name(part, pin);
            count += names[count].number != 0;
        }
    }
    return count;
}

led_pins_t row_column_led_pins(const part_t *part, unsigned led) {
    const matrix_spec_t *matrix = part_matrix(part);
    const uint8_t row = (uint8_t)(matrix->pins[ROWS].first + led / part->slot_columns);
    const uint8_t column = (uint8_t)(matrix->pins[COLUMNS].first + led % part->slot_columns);
    return matrix->kind == MATRIX_ROWS_SINK ? (led_pins_t){column, row} : (led_pins_t){row, column};
}

// While a pin is off, its resistor pulls it up if the pin normally sinks current, and down if the
// pin normally sources it.
pin_drive_t row_column_pin_drive(const chip_t *chip, pins_t pins, unsigned pin) {
    const matrix_spec_t *matrix = chip_family(chip)->matrix;
    const bool is_row = group_has(&matrix->pins[ROWS], pin);
    const bool sinks = is_row == (matrix->kind == MATRIX_ROWS_SINK);
    const unsigned index = pin - matrix->pins[is_row ? ROWS : COLUMNS].first;
    if (((is_row ? pins.rows : pins.columns) >> index) & 1) {
        return sinks ? DRIVE_SINK : DRIVE_SOURCE;
    }
    const scan_setup_t setup = chip_scan_setup(chip);
    const pull_t pull = sinks ? setup.pull_up : setup.pull_down;
    const bool connected = pull.ohms > 0 && (pins.blanking || (pull.always && pins.rows != 0));
    if (!connected) {
        return DRIVE_FLOATING;
    }
    return sinks ? DRIVE_PULLED_UP : DRIVE_PULLED_DOWN;
}
