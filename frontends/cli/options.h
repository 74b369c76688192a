// The command line. An option means the same in every command that takes it.
#ifndef FRONTENDS_CLI_OPTIONS_H
#define FRONTENDS_CLI_OPTIONS_H

#include <stdio.h>

#include "sim/board/board.h"

// Groups of options, for a command to say which it takes.
typedef enum {
    TAKES_BOARD = 1 << 0,     // --chip, --board, --power-on, --tick
    TAKES_INPUT = 1 << 1,     // --scl, --sda, --address-bits, --warm
    TAKES_AT = 1 << 2,        // --at
    TAKES_SPAN = 1 << 3,      // --from, --to
    TAKES_JSON = 1 << 4,      // --json
    TAKES_OUTPUT = 1 << 5,    // -o
    TAKES_REGISTERS = 1 << 6, // --registers
    TAKES_RAW = 1 << 7,       // --raw
    TAKES_RULES = 1 << 8,     // --strict, --disable
    TAKES_PICTURE = 1 << 9,   // --size, --exposure
    TAKES_FPS = 1 << 10,      // --fps
    TAKES_PLAYER = 1 << 11,   // --terminal, --paused, --loop, --speed
    TAKES_FIRMWARE = 1 << 12, // --record, --report, --window
    TAKES_BUS = 1 << 13,      // --bus
    TAKES_AVR = 1 << 14,      // --mcu, --freq, --intb-pin, --sdb-pin
    TAKES_LIMIT = 1 << 15,    // --max-size
    TAKES_LIST = 1 << 16      // --list-rules
} option_group_t;

// "1.5s", "end" or "end+630ms".
typedef struct {
    bool given;
    bool from_end;
    uint64_t ns;
} moment_t;

#define END_OF_INPUT ((moment_t){.from_end = true})

enum { MAX_REPEATS = 64 };

typedef struct {
    size_t count;
    const char *items[MAX_REPEATS];
} word_list_t;

// Null or 0 where an option was not given, unless noted.
typedef struct {
    char **argv;     // the whole command line, untouched, for a helper executable
    char **operands; // the words that are no options, and all after "--"; null-terminated
    size_t operand_count;
    bool help;

    word_list_t chips;
    const char *board;
    uint32_t noise_seed; // DEFAULT_NOISE_SEED
    bool tick;
    const char *scl, *sda;
    unsigned address_bits;
    bool warm;
    moment_t at, from, to; // the end, 0 and the end
    bool json, registers, raw, strict, list_rules;
    const char *output;
    word_list_t disabled; // each may be a list with commas
    unsigned width, height;
    double exposure, fps, speed;
    bool terminal, paused, loop, window;
    const char *record, *report;
    unsigned bus; // 1
    const char *mcu, *intb_pin, *sdb_pin;
    double freq_hz;
    double max_bytes;
} options_t;

// Reads argv from `first` on. Free the result with options_free, even after a failure.
bool options_parse(options_t *options, char **argv, size_t first, unsigned groups,
                   problem_t *problem);
void options_free(options_t *options);

void options_print_help(FILE *out, unsigned groups);

#endif
