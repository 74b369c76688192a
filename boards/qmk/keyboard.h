// The state that is built up while a QMK keyboard's folder is read, and the steps that build it.
// Each step is in its own source file, which the comments below name.
#ifndef BOARDS_QMK_KEYBOARD_H
#define BOARDS_QMK_KEYBOARD_H

#include <cJSON.h>

#include "boards/qmk/languages/expression.h"
#include "boards/qmk/languages/makefile.h"
#include "boards/qmk/languages/preprocessor.h"
#include "sim/board.h"

enum { MAX_DRIVERS = 4, MAX_KEYBOARD_LEDS = 768 };

typedef struct {
    pixel_t pixel; // has no channels if the LED is not on a simulated chip
    unsigned driver;
    key_set_t places; // the positions in the switch matrix of the keys that this LED lights
    bool underglow;
} keyboard_led_t;

// The first layer of the default keymap. It has a usage and a legend for each position in the
// switch matrix.
typedef struct {
    const cJSON *layout; // the entry of the JSON's `layouts` that the keymap uses, or null
    board_key_t keys[MAX_MATRIX_WIRES][MAX_MATRIX_WIRES];
} keymap_t;

// Everything that has been read about a keyboard. A keyboard inherits from the folders above it, so
// in each list of files, a later file overrides an earlier one.
typedef struct {
    folders_t folders;
    size_t json_count, source_count;
    cJSON *json[2 * MAX_FOLDERS];
    char *sources[MAX_FILES]; // the text of each C file, after preprocessing
    macros_t macros, variables;
    make_t make;
    preprocessor_t preprocessor;
    parse_issues_t *issues;
    const char *feature;    // QMK's lighting feature: "rgb_matrix" or "led_matrix"
    char driver[WORD_SIZE]; // the part's name in upper case, such as "IS31FL3733", or empty
    // The keyboard's own code calls the chip's driver, instead of using QMK's lighting.
    bool has_own_lighting;
    // The driver setting names no simulated part, so the layout may include other kinds of LED,
    // such as a WS2812 strip.
    bool has_custom_driver;
    bool is_split;
    size_t led_count;
    keyboard_led_t leds[MAX_KEYBOARD_LEDS];
    keymap_t keymap;
} keyboard_t;

// settings.c: reads the JSON files, the makefiles and each config.h. Returns null if one of them
// cannot be read.
keyboard_t *keyboard_open(const char *folder, parse_issues_t *issues, problem_t *problem);
void keyboard_close(keyboard_t *keyboard);

// Returns the JSON value of the key `outer`, or of the key `inner` within it if `inner` is not
// null. Returns null if no JSON file has that key.
const cJSON *keyboard_json(const keyboard_t *keyboard, const char *outer, const char *inner);

// Returns the value of a make variable. If the variable is not set, it returns the string that
// keyboard_json finds, or null.
const char *keyboard_setting(const keyboard_t *keyboard, const char *variable, const char *outer,
                             const char *inner);

// Returns a macro's numeric value, or `otherwise` if the macro is not defined. If the value cannot
// be evaluated, it records a mistake and returns NaN.
double keyboard_number(keyboard_t *keyboard, const char *macro, double otherwise);

// keyboard.c: runs the remaining steps on an opened keyboard, and fills in the board.
bool keyboard_make_board(keyboard_t *keyboard, board_t *board, problem_t *problem);

// driver.c: finds the keyboard's lighting feature and its LED driver.
void keyboard_find_driver(keyboard_t *keyboard);

// Fails if the keyboard names an LED driver that is not simulated.
bool keyboard_check_driver(const keyboard_t *keyboard, problem_t *problem);

// sources.c: preprocesses the keyboard's headers and C files, and adds them to `sources`.
bool keyboard_read_sources(keyboard_t *keyboard, problem_t *problem);

// Adds the default keymap's files to `sources`. Use it if the keyboard's own files have no LED
// table or no positions.
bool keyboard_read_keymap_sources(keyboard_t *keyboard, problem_t *problem);

// Adds the file named `ending` from each of the keyboard's folders to `sources`. If `ending` starts
// with a dot, as ".h" does, the folder's name is put in front of it.
bool keyboard_read_from_each_folder(keyboard_t *keyboard, const char *ending, problem_t *problem);

// Calls `visit` with the name of each source file that the makefiles list, and stops if a call
// returns false.
typedef bool visit_source_t(keyboard_t *keyboard, const char *name, problem_t *problem);
bool keyboard_visit_listed_sources(keyboard_t *keyboard, visit_source_t *visit, problem_t *problem);

// channels.c: adds the chips to the board, and reads which outputs drive each LED.
bool keyboard_read_channels(keyboard_t *keyboard, board_t *board, problem_t *problem);

// positions.c: reads each LED's QMK coordinates, and which keys it lights. Returns how many LEDs
// have a position.
size_t keyboard_read_positions(keyboard_t *keyboard);

// matrix.c: reads the pins of the switch matrix.
bool keyboard_read_matrix(keyboard_t *keyboard, switch_matrix_t *matrix, problem_t *problem);

// Reads the name of the pin that a macro defines. Returns false if the macro is not defined, or is
// NO_PIN.
bool find_macro_pin(const keyboard_t *keyboard, const char *macro, pin_name_t pin);

// processor.c: reads just the processor's name, or all the processor's settings.
void keyboard_name_processor(const keyboard_t *keyboard, char name[PROCESSOR_NAME_SIZE]);
void keyboard_read_processor(keyboard_t *keyboard, board_processor_t *processor);

// layouts.c: reads the keys of one entry of the JSON's `layouts`, in their order. If a key's
// position in the switch matrix is unknown, its row is NO_ROW.
enum { NO_ROW = UINT8_MAX };

typedef struct {
    size_t count;
    board_key_t keys[MAX_KEYS];
} key_layout_t;

void keyboard_read_layout(keyboard_t *keyboard, const cJSON *entry, key_layout_t *layout);

// Calls `visit` with the text of each item of a two-dimensional C initialiser. `text` starts just
// after the outer brace, as in `{a, b}, {c, d}}`. Returns the text after the last brace.
typedef void visit_cell_t(void *context, unsigned row, unsigned column, const char *item);
const char *visit_matrix(const char *text, visit_cell_t *visit, void *context);

// Reads `"matrix": [row, column]` from a JSON object. Returns false if it is missing or out of
// range.
bool json_matrix_place(const cJSON *object, uint8_t *row, uint8_t *column);

// keymap.c: reads the first layer of the keymap. If the keymap is missing or cannot be read, the
// keys have no legends.
void keyboard_read_keymap(keyboard_t *keyboard);

// placement.c: adds the keys to the switch matrix, with the position and size at which each is
// drawn.
void keyboard_place_keys(keyboard_t *keyboard, switch_matrix_t *matrix);

// Decides where each LED is drawn, and in what shape. Returns whether any LED lights a key.
bool keyboard_place_leds(keyboard_t *keyboard, board_t *board);

#endif
