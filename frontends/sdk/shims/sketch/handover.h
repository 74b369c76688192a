// Produces a sketch's --report and -o files. A sketch links only libis31sim, which cannot write
// that JSON or PNG. So the sketch records its traffic in a temporary trace, and at the end of the
// run passes the trace to `is31sim check`.
#ifndef FRONTENDS_SDK_SHIMS_SKETCH_HANDOVER_H
#define FRONTENDS_SDK_SHIMS_SKETCH_HANDOVER_H

#include <is31sim.h>

#include "frontends/firmware/commands/harness_options.h"

// Call these at the start and the end of the run. They do nothing unless --report or -o was used.
bool handover_begin(is31sim_board *board, const harness_options_t *options, problem_t *problem);
bool handover_end(const is31sim_board *board, const harness_options_t *options, uint64_t limit_ns,
                  problem_t *problem);

#endif
