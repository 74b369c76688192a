// Events in about five bytes each, for this process to read back.
#ifndef SIM_PACKING_H
#define SIM_PACKING_H

#include <stddef.h>

#include "sim/event.h"

enum { MAX_PACKED_SIZE = 32 + sizeof(event_t) };

// A place between two packed events, with what the next is relative to. It starts zeroed.
typedef struct {
    uint64_t offset, time_ns;
    uint32_t line;
} packed_position_t;

// Both move the place on, and return the size.
size_t pack_event(packed_position_t *place, const event_t *event, uint8_t bytes[MAX_PACKED_SIZE]);
size_t unpack_event(packed_position_t *place, const uint8_t *bytes, event_t *event);

#endif
