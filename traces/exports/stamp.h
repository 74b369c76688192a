// The time stamp that a serial monitor or a logger puts at the start of a line.
#ifndef TRACES_EXPORTS_STAMP_H
#define TRACES_EXPORTS_STAMP_H

#include "traces/exports/log.h"

// Takes "12:00:01.345 ->", "[2024-05-01 12:00:01]", "[00:00:01.234,567]", "[ 12.3456]" or "1234ms"
// off the front. Without one, it returns false and leaves the line as it is.
bool take_stamp(text_t *line, int64_t *time_ns);

// As log_at, for a time of day, which starts again at midnight.
void log_at_stamp(log_t *log, int64_t time_ns);

#endif
