// The options that choose a moment or a span of a run.
#ifndef FRONTENDS_COMMON_TIME_OPTIONS_H
#define FRONTENDS_COMMON_TIME_OPTIONS_H

#include "frontends/common/command/options.h"
#include "frontends/common/moment.h"

extern const option_group_t AT_OPTION; // --at. Its value is a moment_t, by default the end.

typedef struct {
    moment_t from, to; // By default, from power-on to the end of the input.
} span_options_t;

extern const option_group_t SPAN_OPTIONS; // --from and --to

// Returns true if a time of the input is in the span, whose `from` must not count from the end.
bool span_includes(const span_options_t *span, uint64_t time_ns);

// Parses a frequency into a uint64_t, for any option that takes one.
bool option_set_frequency(void *field, const char *value);

#endif
