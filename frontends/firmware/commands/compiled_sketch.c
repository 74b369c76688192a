#include "frontends/firmware/commands/compiled_sketch.h"

static const option_t COMPILED_SKETCH[] = {
    GROUP_FIELD(compiled_sketch_options_t, board, BOARD_OPTIONS),
    GROUP_FIELD(compiled_sketch_options_t, harness, HARNESS_OPTIONS),
    {"--sdb", "PIN|none",
     "the Arduino pin that drives SDB, such as 4 or A0; default: SDB stays high",
     TEXT_FIELD(compiled_sketch_options_t, sdb_pin)},
    {"--intb", "PIN|none", "the Arduino pin that INTB is wired to; default: 2",
     TEXT_FIELD(compiled_sketch_options_t, intb_pin)},
};
const option_group_t COMPILED_SKETCH_OPTIONS = {
    OPTION_TABLE(compiled_sketch_options_t, COMPILED_SKETCH)};
