// The options that say how an input file is read, and on which board it is played.
#ifndef FRONTENDS_COMMON_SESSION_INPUT_OPTIONS_H
#define FRONTENDS_COMMON_SESSION_INPUT_OPTIONS_H

#include "frontends/common/board_options.h"
#include "traces/trace.h"

typedef struct {
    board_options_t board;
    bool warm;
    trace_options_t reading;
} input_options_t;

// Both groups fill in an input_options_t. The second has no --warm. It is for a command that passes
// the traffic on to a file or to real chips, which cannot be assumed to have been set up.
extern const option_group_t INPUT_OPTIONS, COLD_INPUT_OPTIONS;

#endif
