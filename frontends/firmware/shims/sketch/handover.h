// A sketch links only the library. So for the JSON of --report and the PNG of -o it records its
// traffic, and hands that to the `is31sim` command, as it does for a window.
#ifndef FRONTENDS_FIRMWARE_SHIMS_SKETCH_HANDOVER_H
#define FRONTENDS_FIRMWARE_SHIMS_SKETCH_HANDOVER_H

#include <is31sim.h>

#include "frontends/session/options.h"

// Both do nothing unless the options ask for one of those files.
bool handover_begin(is31sim_board *board, const options_t *options, problem_t *problem);
bool handover_end(const is31sim_board *board, const options_t *options, uint64_t limit_ns,
                  problem_t *problem);

#endif
