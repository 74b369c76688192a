// A place in the input: the time of an event, and the line (or transfer) that it came from. The
// diagnosis uses it to remember when something happened.
#ifndef SIM_ORIGIN_H
#define SIM_ORIGIN_H

#include "sim/event.h"

// The events that the user inserts in the window are on no line of the input. They get lines from
// here up. Each line of an edit has its own, because the diagnosis tells transfers apart by them.
#define FIRST_EDIT_LINE UINT32_C(0xF0000000)
enum { LINES_PER_EDIT = 1 << 12, MAX_EDITS = (1 << 16) - 1 };

static inline bool is_edit_line(uint32_t line) {
    return line >= FIRST_EDIT_LINE;
}

// Edits are numbered from 1, and their lines from 0.
static inline uint32_t line_of_edit(uint32_t edit, uint32_t index) {
    return FIRST_EDIT_LINE + edit * LINES_PER_EDIT + index % LINES_PER_EDIT;
}

// Returns 0 for a line of the input.
static inline uint32_t edit_of_line(uint32_t line) {
    return is_edit_line(line) ? (line - FIRST_EDIT_LINE) / LINES_PER_EDIT : 0;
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
