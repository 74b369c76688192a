// Reads the pins of a QMK keyboard's switch matrix. As in QMK's build, a config.h overrides the
// JSON.
#include <stdio.h>
#include <string.h>

#include "base/arrays.h"
#include "boards/qmk/keyboard.h"

enum { MAX_ALIASES = 8 };

// Reads a pin's name, following any macros that are aliases for it. NO_PIN becomes an empty name.
static void take_pin(const keyboard_t *keyboard, const char **text, pin_name_t pin) {
    char word[WORD_SIZE];
    take_word(text, word);
    const char *alias = macro_text(&keyboard->macros, word);
    for (unsigned depth = 0; alias != NULL && depth < MAX_ALIASES; depth++) {
        take_word(&alias, word);
        alias = macro_text(&keyboard->macros, word);
    }
    const bool is_pin = strcmp(word, "NO_PIN") != 0 && strlen(word) < PIN_NAME_SIZE;
    snprintf(pin, PIN_NAME_SIZE, "%.*s", is_pin ? PIN_NAME_SIZE - 1 : 0, word);
}

// Reads a list such as `{B0, B1}`. Returns the number of pins in the list, but stores at most
// MAX_MATRIX_WIRES of them.
static size_t take_pins(const keyboard_t *keyboard, const char **text, pin_name_t *pins) {
    size_t count = 0;
    for (bool more = take_symbol(text, "{"); more && !take_symbol(text, "}"); count++) {
        pin_name_t spare;
        take_pin(keyboard, text, count < MAX_MATRIX_WIRES ? pins[count] : spare);
        more = take_symbol(text, ",") || **text == '}';
    }
    return count;
}

static size_t json_pins(const keyboard_t *keyboard, const cJSON *list, pin_name_t *pins) {
    size_t count = 0;
    const cJSON *item;
    cJSON_ArrayForEach(item, list) {
        const char *text = cJSON_IsString(item) ? item->valuestring : "";
        if (count < MAX_MATRIX_WIRES) {
            take_pin(keyboard, &text, pins[count]);
        }
        count++;
    }
    return count;
}

static size_t read_wire_pins(const keyboard_t *keyboard, const char *macro, const char *key,
                             pin_name_t *pins) {
    const char *text = macro_text(&keyboard->macros, macro);
    return text != NULL ? take_pins(keyboard, &text, pins)
                        : json_pins(keyboard, keyboard_json(keyboard, "matrix_pins", key), pins);
}

static void add_direct_row(switch_matrix_t *matrix, pin_name_t *pins, size_t count) {
    if (matrix->row_count < MAX_MATRIX_WIRES) {
        memcpy(matrix->direct_pins[matrix->row_count], pins, sizeof matrix->direct_pins[0]);
    }
    matrix->row_count++;
    matrix->column_count = count > matrix->column_count ? count : matrix->column_count;
    matrix->wiring = WIRING_DIRECT;
}

static void read_direct_pins(const keyboard_t *keyboard, switch_matrix_t *matrix) {
    const char *text = macro_text(&keyboard->macros, "DIRECT_PINS");
    if (text != NULL) {
        for (bool more = take_symbol(&text, "{"); more && !take_symbol(&text, "}");) {
            pin_name_t pins[MAX_MATRIX_WIRES] = {""};
            add_direct_row(matrix, pins, take_pins(keyboard, &text, pins));
            more = take_symbol(&text, ",");
        }
        return;
    }
    const cJSON *rows = keyboard_json(keyboard, "matrix_pins", "direct");
    const cJSON *row;
    cJSON_ArrayForEach(row, rows) {
        pin_name_t pins[MAX_MATRIX_WIRES] = {""};
        add_direct_row(matrix, pins, json_pins(keyboard, row, pins));
    }
}

static matrix_wiring_t diode_direction(const keyboard_t *keyboard) {
    const char *text = macro_text(&keyboard->macros, "DIODE_DIRECTION");
    return text != NULL && take_symbol(&text, "ROW2COL") ? WIRING_ROW2COL : WIRING_COL2ROW;
}

// The macros that Keychron's keyboards use for a shift register's data, clock and latch pins. A
// keyboard drives its shift register from its own code, so these names are the only sign that it
// has one.
static const char *const SHIFTER_PINS[][3] = {
    {"HC595_DS", "HC595_SHCP", "HC595_STCP"},
    {"DATA_PIN_74HC595", "CLOCK_PIN_74HC595", "LATCH_PIN_74HC595"},
    {"DATA_PIN", "CLOCK_PIN", "LATCH_PIN"}};

bool find_macro_pin(const keyboard_t *keyboard, const char *macro, pin_name_t pin) {
    const char *text = macro_text(&keyboard->macros, macro);
    if (text != NULL) {
        take_pin(keyboard, &text, pin);
    }
    return text != NULL && pin[0] != '\0';
}

// Looks for a shift register that drives the columns. A shift register has only outputs, so it is
// possible only in a ROW2COL matrix, where the firmware drives the columns low and reads the rows.
static void read_shifter(keyboard_t *keyboard, switch_matrix_t *matrix) {
    for (size_t i = 0; i < COUNT_OF(SHIFTER_PINS); i++) {
        column_shifter_t shifter = {0};
        if (matrix->wiring == WIRING_ROW2COL &&
            find_macro_pin(keyboard, SHIFTER_PINS[i][0], shifter.data_pin) &&
            find_macro_pin(keyboard, SHIFTER_PINS[i][1], shifter.clock_pin) &&
            find_macro_pin(keyboard, SHIFTER_PINS[i][2], shifter.latch_pin)) {
            // Keychron's shared matrix.c leaves the shift register's first output unused if
            // HC595_OFFSET_INDEX is greater than HC595_START_INDEX.
            shifter.first_output = keyboard_number(keyboard, "HC595_OFFSET_INDEX", 0) >
                                   keyboard_number(keyboard, "HC595_START_INDEX", 0);
            matrix->shifter = shifter;
            return;
        }
    }
}

bool keyboard_read_matrix(keyboard_t *keyboard, switch_matrix_t *matrix, problem_t *problem) {
    read_direct_pins(keyboard, matrix);
    if (matrix->wiring != WIRING_DIRECT) {
        matrix->row_count = read_wire_pins(keyboard, "MATRIX_ROW_PINS", "rows", matrix->row_pins);
        matrix->column_count =
            read_wire_pins(keyboard, "MATRIX_COL_PINS", "cols", matrix->column_pins);
        if (matrix->row_count > 0 && matrix->column_count > 0) {
            matrix->wiring = diode_direction(keyboard);
            read_shifter(keyboard, matrix);
        }
    }
    return (matrix->row_count <= MAX_MATRIX_WIRES && matrix->column_count <= MAX_MATRIX_WIRES) ||
           problem_set(problem, "the keyboard's switch matrix has more than %d rows or columns",
                       MAX_MATRIX_WIRES);
}
