// The description of a board: which chips it has, which LEDs are wired to them, and where each LED
// is drawn. A board never changes while a simulation runs. A zeroed board_t is an empty board.
// The code that reads a board from a name or a file is in boards/.
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include <stddef.h>

#include "base/problem.h"
#include "model/matrix.h"
#include "sim/event.h"
#include "sim/keyboard.h"

enum { BUS_ADDRESSES = 128 };
enum { MAX_CHIPS = 24 }; // enough for a chip at every address that any part can have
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
    // The LEDs' forward voltage at the highest current that R_EXT allows. If it is 0, each LED has
    // the usual voltage for its colour.
    double vf;
    int32_t clock_ppm;   // the oscillator's error; a positive value means that it runs fast
    double cs_pf, sw_pf; // the capacitance of each CS wire and of each SW wire
    // Whether the user set R_EXT, and whether the user set a capacitance. If not, the values above
    // are only defaults.
    bool rext_is_stated, capacitance_is_stated;
    package_t package;
    double ambient_c;
    bool sync_wired; // the chip's SYNC pin is wired to the other chips' SYNC pins
    // The 3731's matrices A and B are wired in parallel, so they drive the same LEDs. The LEDs then
    // have the names of matrix A's outputs.
    bool parallel;
    bool fitted[MAX_LEDS];
    colour_t colour[MAX_LEDS];
} chip_config_t;

// Returns whether the chip's matrices are wired in parallel and `led` is an output of matrix B.
static inline bool is_parallel_b_output(const chip_config_t *config, unsigned led) {
    const part_t *part = part_get(config->part);
    return config->parallel && led % part->slot_columns >= part_matrix(part)->leds_per_switch;
}

// Returns the output of matrix B that is wired in parallel with `led`, which is an output of matrix
// A. If the matrices are not in parallel, it returns `led` itself.
static inline unsigned parallel_output_of(const chip_config_t *config, unsigned led) {
    return config->parallel ? led + part_matrix(part_get(config->part))->leds_per_switch : led;
}

// Returns the LED that an output drives. The LED has the output's own number, except that with
// matrices in parallel an output of matrix B drives an LED of matrix A.
static inline unsigned led_of_output(const chip_config_t *config, unsigned output) {
    return is_parallel_b_output(config, output) ? output - parallel_output_of(config, 0) : output;
}

typedef struct {
    uint8_t chip; // an index into the board's chips
    uint16_t led;
} led_ref_t;

typedef enum { SHAPE_LED, SHAPE_KEY, SHAPE_UNDERGLOW } shape_t;

typedef struct {
    // The coordinates by which the board's own software names the pixel, as in `expect pixel 4,2`.
    int16_t x, y;
    // Where the pixel is drawn. One unit is the distance between neighbouring LEDs or keys.
    float centre_x, centre_y, width, height;
    shape_t shape;
    uint8_t channel_count; // the pixel's number of LEDs: 1, or 3 for red, green and blue
    led_ref_t channels[3];
} pixel_t;

typedef struct {
    char name[BOARD_NAME_SIZE];
    char title[128];
    double supply_budget_ma; // the most current that the supply can deliver; 0 if not stated
    board_processor_t processor;
    switch_matrix_t matrix;
    size_t remark_count;
    board_remark_t remarks[MAX_REMARKS];
    size_t chip_count;
    chip_config_t chips[MAX_CHIPS];
    // If this is false, the chips are bare: each is drawn as its own matrix, with a pixel for each
    // LED.
    bool has_layout;
    // The size of the drawing. Every pixel lies within 0..width and 0..height, and y increases
    // downwards.
    float width, height;
    size_t pixel_count;
    pixel_t pixels[MAX_PIXELS];
} board_t;

// Adds a chip to the board. It fails if the board is full, or already has a chip at that address.
bool board_append_chip(board_t *board, const chip_config_t *config, problem_t *problem);

// Adds a remark about the board, to be shown to the user later. Only the first remark of each kind
// is kept.
void board_remark(board_t *board, remark_kind_t kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Returns the index of the chip at an address, or -1 if there is none.
int board_chip_at(const board_t *board, uint8_t address);

// Returns the text to print after a current that is summed over the board's chips: " (assumed)" if
// any chip is a part whose output current is an assumption and not a datasheet's figure, and
// otherwise an empty string.
const char *board_current_mark(const board_t *board);

// Finds an LED by a name such as "SW1-CS1" or "C1-1", in any letter case. If several chips have an
// LED of that name, the chip's address must come first, as in "0x50:SW1-CS1".
bool board_find_led(const board_t *board, const char *name, led_ref_t *led, problem_t *problem);

// Returns the number of the LED that has a name such as "SW1-CS1", or -1 if the part has no such
// LED.
int led_named(const part_t *part, const char *name);

// These write an LED's name as the datasheet has it. board_led_name puts the chip's address in
// front if the board has several chips.
void led_name(const part_t *part, unsigned led, char name[LED_NAME_SIZE]);
void board_led_name(const board_t *board, led_ref_t led, char name[LED_NAME_SIZE]);

const pixel_t *board_pixel_at(const board_t *board, int x, int y); // null if no pixel is there

const char *colour_name(colour_t colour);

#endif
