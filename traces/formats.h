// The table of formats, and how an input's is told from its content.
#ifndef TRACES_FORMATS_H
#define TRACES_FORMATS_H

#include "traces/format.h"

// Null after failing the trace with what the input seems to be, and what to do.
const format_t *format_of(trace_t *trace);

// Null past the last.
const format_t *format_at(size_t index);

#endif
