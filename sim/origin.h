// A place in the input.
#ifndef SIM_ORIGIN_H
#define SIM_ORIGIN_H

#include "sim/event.h"

typedef struct {
    uint64_t time_ns;
    uint32_t line; // 0: it never happened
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
