// The options of a compiled sketch, whose main() is in frontends/sdk/shims/sketch/. The `sketch`
// command accepts them too, and passes them on to the sketch.
#ifndef FRONTENDS_FIRMWARE_COMMANDS_COMPILED_SKETCH_H
#define FRONTENDS_FIRMWARE_COMMANDS_COMPILED_SKETCH_H

#include "frontends/common/board_options.h"
#include "frontends/firmware/commands/harness_options.h"

typedef struct {
    board_options_t board;
    harness_options_t harness;
    const char *sdb_pin, *intb_pin; // Each is null if its option was not used.
} compiled_sketch_options_t;

extern const option_group_t COMPILED_SKETCH_OPTIONS;

#endif
