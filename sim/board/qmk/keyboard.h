// A QMK keyboard's folder, as the three steps of reading it share it: files, tables, drawing.
#ifndef SIM_BOARD_QMK_KEYBOARD_H
#define SIM_BOARD_QMK_KEYBOARD_H

#include <cJSON.h>

#include "sim/board/parts.h"
#include "sim/board/qmk/c_source.h"

enum { MAX_FOLDERS = 8, MAX_SOURCES = 64, MAX_KEYBOARD_LEDS = 768 };

typedef struct {
    pixel_t pixel;
    int row, column; // of its key switch; row -1 if it has none
    bool underglow;
} keyboard_led_t;

// A keyboard inherits from the folders above it, so the later of each list wins.
typedef struct {
    size_t json_count, source_count;
    cJSON *json[2 * MAX_FOLDERS];
    char *sources[MAX_SOURCES];
    macros_t macros;
    const char *feature;    // "rgb_matrix" or "led_matrix"
    char driver[WORD_SIZE]; // "IS31FL3733", or empty
    size_t led_count;
    keyboard_led_t leds[MAX_KEYBOARD_LEDS];
} keyboard_t;

bool keyboard_read_files(keyboard_t *keyboard, const char *folder, problem_t *problem);

// A key of the JSON, and one inside it unless `inner` is null. Null if there is none.
const cJSON *keyboard_json(const keyboard_t *keyboard, const char *outer, const char *inner);

// A pin's name, through any macros that stand for it. It is empty for NO_PIN.
void take_pin(const keyboard_t *keyboard, const char **text, pin_name_t pin);

// Adds the chips to the board, and gives each LED its channels and QMK's x and y.
bool keyboard_read_tables(keyboard_t *keyboard, board_t *board, problem_t *problem);

bool keyboard_read_matrix(const keyboard_t *keyboard, switch_matrix_t *matrix, problem_t *problem);
void keyboard_read_processor(const keyboard_t *keyboard, board_processor_t *processor);

// Gives each LED the place and shape in which it is drawn.
void keyboard_place_leds(keyboard_t *keyboard);

#endif
