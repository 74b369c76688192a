// A place in the input: the time of an event, and the line (or transfer) that it came from. The
// diagnosis uses it to remember when something happened.
#ifndef SIM_ORIGIN_H
#define SIM_ORIGIN_H

#include "sim/event.h"

// The events that the user inserts in the window are on no line of the input. Their `line` is this
// number plus the number of the edit, which counts from 1.
#define EDIT_LINES UINT32_C(0xFFF00000)

static inline bool is_edit_line(uint32_t line) {
    return line > EDIT_LINES;
}

typedef struct {
    uint64_t time_ns;
    // The line's number, or the transfer's number if the input has no lines. 0 means that the thing
    // never happened.
    uint32_t line;
} origin_t;

static inline origin_t origin_of(const event_t *event) {
    return (origin_t){event->time_ns, event->line};
}

static inline bool has_happened(origin_t origin) {
    return origin.line != 0;
}

static inline bool is_after(origin_t origin, origin_t other) {
    return origin.time_ns != other.time_ns ? origin.time_ns > other.time_ns
                                           : origin.line > other.line;
}

#endif
