// Parses the command line. All the commands share one table of options, in options.c, and one
// struct for their values. Each command declares which groups of options it accepts.
#ifndef FRONTENDS_COMMON_COMMAND_OPTIONS_H
#define FRONTENDS_COMMON_COMMAND_OPTIONS_H

#include <stdio.h>

#include "frontends/common/session/session.h"

// The groups of options. The table in options.c shows which options belong to each.
typedef enum {
    TAKES_BOARD = 1 << 0,
    TAKES_INPUT = 1 << 1,
    TAKES_AT = 1 << 2,
    TAKES_SPAN = 1 << 3,
    TAKES_JSON = 1 << 4,
    TAKES_OUTPUT = 1 << 5,
    TAKES_REGISTERS = 1 << 6,
    TAKES_RAW = 1 << 7,
    TAKES_PICTURE = 1 << 8,
    TAKES_PLAYER = 1 << 9,
    TAKES_WARM = 1 << 10,
    TAKES_RULES = 1 << 11,
    TAKES_HARNESS = 1 << 12,
    // For `run`. The first operand is a program to run, and all the words after it are passed to
    // that program, even if they look like our options.
    TAKES_PROGRAM = 1 << 13,
    TAKES_MCU = 1 << 14,
    TAKES_GIF_RATE = 1 << 15,
    TAKES_SNAPSHOT = 1 << 16,
    TAKES_COMPARISON = 1 << 17,
    TAKES_SKETCH = 1 << 18,
    TAKES_BUILD = 1 << 19,
    TAKES_DESIGN = 1 << 20, // The options that control how pictures and effects are put on a board.
    // The command accepts several picture files as one animation, and --fps for their rate.
    TAKES_PICTURE_LIST = 1 << 21,
    TAKES_BURST = 1 << 22,
    TAKES_DEVICE = 1 << 23, // The options for writing to a real I2C bus.
    TAKES_SENDING = 1 << 24,
    TAKES_EXPERIMENTS = 1 << 25
} option_group_t;

// The options that a compiled sketch accepts. The `sketch` command accepts them too, and passes
// them on to the sketch.
enum {
    SKETCH_GROUPS =
        TAKES_BOARD | TAKES_AT | TAKES_RULES | TAKES_HARNESS | TAKES_SNAPSHOT | TAKES_SKETCH
};

// One key press, from --press ROW,COL@TIME[+HOLD].
typedef struct {
    uint8_t row, column;
    uint64_t at_ns, hold_ns;
} key_press_t;

enum { MAX_PRESSES = 256 };

// All the key presses, sorted by time.
typedef struct {
    size_t count;
    key_press_t items[MAX_PRESSES];
} press_list_t;

// The limit on operands is this high because each picture of an animation may be a separate file.
enum { MAX_OPERANDS = MAX_ANIMATION_PICTURES };

typedef struct {
    size_t count;
    const char *items[MAX_OPERANDS];
} operand_list_t;

// The parsed command line. A member is null, 0 or false if its option was not used, unless its
// comment gives another default.
typedef struct {
    char **argv;    // The whole command line, unchanged.
    char **words;   // The part of `argv` after the command's name.
    char **program; // With TAKES_PROGRAM, the program to run and its arguments.
    operand_list_t operands;
    bool help;

    board_choice_t board;
    sim_options_t sim; // By default, frame RAM starts as noise with a fixed seed.
    trace_options_t reading;
    bool warm;
    moment_t at, from, to; // By default, `at` and `to` are the end of the input, and `from` is 0.
    bool json, registers, raw, terminal;
    bool strict, all;
    word_list_t disabled, denied;
    unsigned groups; // The option_group_t bits that the command accepts.
    const char *output;
    unsigned width, height;
    double exposure;
    bool follow;
    uint64_t frame_rate;
    const char *record, *report;
    const char *snapshot, *tolerances;
    bool update;
    bool window, real_time;
    uint64_t bus_number, bus_hz; // The defaults are bus 1 and 400 kHz.
    // Each is the name of a processor's pin, or with TAKES_PROGRAM the number of a GPIO.
    const char *intb_pin, *sdb_pin;
    const char *mcu;
    uint64_t mcu_hz;
    press_list_t presses;
    design_options_t design;
    const char *device;
    bool yes, not_eeprom, loop, test_mode;
    word_list_t only;
    // These describe the Linux bus that `run` simulates.
    const char *adapter, *eeprom, *claimed, *iicrst_pin;
    // These are for building a sketch. If --core is repeated, the last one is used.
    word_list_t cores, libraries;
} options_t;

// Parses `argv` from index `first` on, accepting only the options in `groups`.
bool options_parse(options_t *options, char **argv, size_t first, unsigned groups,
                   problem_t *problem);

void options_print_help(FILE *out, unsigned groups);

#endif
