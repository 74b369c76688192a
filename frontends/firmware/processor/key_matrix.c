#include "frontends/firmware/processor/key_matrix.h"

static void wire_pin(mcu_pin_t *pin, const char *name, const pin_set_t *existing,
                     const char **missing) {
    if (name[0] != '\0' && !pin_parse(name, existing, pin)) {
        *missing = name;
    }
}

static void wire_pins(mcu_pin_t *pins, const pin_name_t *names, const pin_set_t *existing,
                      const char **missing) {
    for (size_t i = 0; i < MAX_MATRIX_WIRES; i++) {
        wire_pin(&pins[i], names[i], existing, missing);
    }
}

static void wire_shifter(key_matrix_t *matrix, const switch_matrix_t *switches,
                         const pin_set_t *existing, const char **missing) {
    const column_shifter_t *shifter = &switches->shifter;
    wire_pin(&matrix->shifter.data, shifter->data_pin, existing, missing);
    wire_pin(&matrix->shifter.clock, shifter->clock_pin, existing, missing);
    wire_pin(&matrix->shifter.latch, shifter->latch_pin, existing, missing);
    unsigned output = shifter->first_output;
    for (size_t column = 0; column < switches->column_count; column++) {
        if (switches->column_pins[column][0] == '\0') {
            matrix->column_outputs[column] = UINT64_C(1) << output++;
        }
    }
}

const char *key_matrix_wire(key_matrix_t *matrix, const switch_matrix_t *switches,
                            const pin_set_t *existing) {
    const char *missing = NULL;
    *matrix = (key_matrix_t){.wiring = switches->wiring};
    wire_pins(matrix->rows, switches->row_pins, existing, &missing);
    wire_pins(matrix->columns, switches->column_pins, existing, &missing);
    for (size_t row = 0; row < MAX_MATRIX_WIRES; row++) {
        wire_pins(matrix->direct[row], switches->direct_pins[row], existing, &missing);
    }
    wire_shifter(matrix, switches, existing, &missing);
    return missing;
}

static void conduct(pin_levels_t *levels, const pin_levels_t *driven, mcu_pin_t anode,
                    mcu_pin_t cathode) {
    if (pin_set_has(&driven->low, cathode)) {
        pin_set_add(&levels->low, anode);
    }
    if (pin_set_has(&driven->high, anode)) {
        pin_set_add(&levels->high, cathode);
    }
}

pin_levels_t key_matrix_levels(const key_matrix_t *matrix, const key_set_t *down,
                               const pin_levels_t *driven) {
    pin_levels_t levels = {0};
    for (unsigned row = 0; row < MAX_MATRIX_WIRES; row++) {
        for (unsigned column = 0; down->rows[row] != 0 && column < MAX_MATRIX_WIRES; column++) {
            if (!key_set_has(down, row, column)) {
                continue;
            }
            if ((matrix->column_outputs[column] & matrix->shifter.output_lows) != 0) {
                pin_set_add(&levels.low, matrix->rows[row]);
            } else if (matrix->wiring == WIRING_COL2ROW) {
                conduct(&levels, driven, matrix->columns[column], matrix->rows[row]);
            } else if (matrix->wiring == WIRING_ROW2COL) {
                conduct(&levels, driven, matrix->rows[row], matrix->columns[column]);
            } else {
                pin_set_add(&levels.low, matrix->direct[row][column]);
            }
        }
    }
    return levels;
}
