// Parses the time stamp that a serial monitor or a logger puts at the start of a line.
#ifndef TRACES_EXPORTS_STAMP_H
#define TRACES_EXPORTS_STAMP_H

#include "traces/exports/log.h"

// Removes a time stamp from the front of a line, such as "12:00:01.345 ->", "[2024-05-01
// 12:00:01]", "[00:00:01.234,567]", "[ 12.3456]" or "1234ms". If there is none, returns false and
// leaves the line unchanged.
bool take_stamp(text_t *line, int64_t *time_ns);

// Does what log_at does, but allows for a time of day that wraps round at midnight.
void log_at_stamp(log_t *log, int64_t time_ns);

#endif
