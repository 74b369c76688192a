// A board: which chips it has, what is wired to them, and where each LED sits. It never changes
// while a simulation runs. A zeroed board_t is an empty board.
#ifndef SIM_BOARD_BOARD_H
#define SIM_BOARD_BOARD_H

#include <stddef.h>

#include "model/matrix.h"
#include "sim/board/keyboard.h"
#include "sim/event.h"
#include "sim/problem.h"

enum { BUS_ADDRESSES = 128 };
enum { MAX_CHIPS = 24 }; // every address of every part
enum { MAX_PIXELS = MAX_CHIPS * MAX_LEDS, BOARD_NAME_SIZE = 64 };

typedef enum {
    COLOUR_BLUE,
    COLOUR_RED,
    COLOUR_GREEN,
    COLOUR_WHITE,
    COLOUR_YELLOW,
    COLOUR_AMBER,
    COLOUR_ORANGE,
    COLOUR_COUNT
} colour_t;

typedef struct {
    part_id_t part;
    uint8_t address;
    double rext_ohms;
    double vcc;
    double vf;         // volts at the set current; 0: each LED follows its colour
    int32_t clock_ppm; // the oscillator's error; positive is fast
    double cs_pf, sw_pf;
    bool states_rext, states_capacitance; // if not, those are defaults
    package_t package;
    double ambient_c;
    bool sync_wired; // its SYNC pin is on the board's SYNC line
    bool parallel;   // matrices A and B drive the same LEDs, which go by A's names
    bool fitted[MAX_LEDS];
    colour_t colour[MAX_LEDS];
} chip_config_t;

// With matrices in parallel, whether this is one of matrix B's outputs, and the output of matrix B
// that feeds the same LED as one of matrix A. Without them, each LED is its own twin.
static inline bool is_second_source(const chip_config_t *config, unsigned led) {
    const part_t *part = part_get(config->part);
    return config->parallel && led % part->slot_columns >= part_matrix(part)->leds_per_switch;
}

static inline unsigned twin_of(const chip_config_t *config, unsigned led) {
    return config->parallel ? led + part_matrix(part_get(config->part))->leds_per_switch : led;
}

// The LED that an output feeds: its own, or with matrices in parallel that of matrix A.
static inline unsigned led_of_output(const chip_config_t *config, unsigned output) {
    return is_second_source(config, output) ? output - twin_of(config, 0) : output;
}

typedef struct {
    uint8_t chip; // an index into the board's chips
    uint16_t led;
} led_ref_t;

typedef enum { SHAPE_LED, SHAPE_KEY, SHAPE_UNDERGLOW } shape_t;

typedef struct {
    int16_t x, y; // what the board's own software calls it: `expect pixel 4,2`
    float centre_x, centre_y, width, height; // where it is drawn; a grid's pitch, or a key, is 1
    shape_t shape;
    uint8_t channel_count; // 1, or 3 for red, green and blue
    led_ref_t channels[3];
} pixel_t;

typedef struct {
    char name[BOARD_NAME_SIZE];
    char title[128];
    double supply_budget_ma; // 0: none stated
    board_processor_t processor;
    switch_matrix_t matrix;
    size_t remark_count;
    board_remark_t remarks[MAX_REMARKS];
    size_t chip_count;
    chip_config_t chips[MAX_CHIPS];
    bool has_layout;     // false: bare chips, whose pixels are their matrices, one beside the other
    float width, height; // every pixel lies within 0..width and 0..height, y downwards
    size_t pixel_count;
    pixel_t pixels[MAX_PIXELS];
} board_t;

// Adds a bare chip, with its pixels, from "PART@ADDR[,KEY=VALUE...]". On a board with a layout it
// sets the keys of the chip at that address instead.
bool board_add_chip(board_t *board, const char *spec, problem_t *problem);

// Replaces the board by a built-in one, a board file or a QMK keyboard's folder. A built-in
// one may be given another address, as in "adafruit-16x9@0x77".
bool board_load(board_t *board, const char *name_or_path, problem_t *problem);

// Only the first remark of a kind is kept.
void board_remark(board_t *board, remark_kind_t kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// The index of the chip at an address, or -1.
int board_chip_at(const board_t *board, uint8_t address);

// What to print after a current that is a sum over its chips.
const char *board_current_mark(const board_t *board);

// "SW1-CS1" or "C1-1", in any letter case, with "0x50:" in front where several chips have it.
bool board_find_led(const board_t *board, const char *name, led_ref_t *led, problem_t *problem);

// The number of the LED with a name such as "SW1-CS1", or -1 if the part has none.
int led_named(const part_t *part, const char *name);

// The datasheet's name of an LED, and the same with the chip's prefix if the board has several.
void led_name(const part_t *part, unsigned led, char name[LED_NAME_SIZE]);
void board_led_name(const board_t *board, led_ref_t led, char name[LED_NAME_SIZE]);

const pixel_t *board_pixel_at(const board_t *board, int x, int y); // or null

const char *colour_name(colour_t colour);

// A built-in board's name, counting from 0. False past the last.
bool board_builtin(size_t index, char name[BOARD_NAME_SIZE]);

// The text of a built-in board's file, or null if none has that name. It may be made in
// `generated`.
enum { GENERATED_BOARD_SIZE = 512 };
const char *board_builtin_file(const char *name, char generated[GENERATED_BOARD_SIZE]);

#endif
