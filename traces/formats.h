// The table of all supported input formats, and the detection of an input's format from its
// content.
#ifndef TRACES_FORMATS_H
#define TRACES_FORMATS_H

#include "traces/format.h"

// Detects the format of the input. If no reader can take it, returns null and sets an error that
// says what the file seems to be and what to do with it.
const format_t *format_of(trace_t *trace);

// Returns the format at this index of the table, or null if the index is past the end.
const format_t *format_at(size_t index);

#endif
