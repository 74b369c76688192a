// From a sketch's command line to its board and its wires.
#ifndef FRONTENDS_FIRMWARE_SHIMS_SKETCH_SET_UP_H
#define FRONTENDS_FIRMWARE_SHIMS_SKETCH_SET_UP_H

#include <is31sim.h>

#include "frontends/session/options.h"

#define NO_PIN UINT32_MAX

typedef struct {
    options_t options;
    uint64_t limit_ns;
    uint32_t intb_pin, sdb_pin; // or NO_PIN
} sketch_plan_t;

// After --help it exits.
bool sketch_set_up(char **argv, is31sim_board *board, sketch_plan_t *plan, problem_t *problem);

#endif
