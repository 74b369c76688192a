// Compresses events to about five bytes each, so that a long input can be kept and replayed. The
// format is not portable: only the process that packed the events may unpack them.
#ifndef SIM_PACKING_H
#define SIM_PACKING_H

#include <stddef.h>

#include "sim/event.h"

enum { MAX_PACKED_SIZE = 32 + sizeof(event_t) };

// A position in a stream of packed events. It includes the time and the line of the previous event,
// because each event is stored relative to those. Zeros mean the start of the stream.
typedef struct {
    uint64_t offset, time_ns;
    uint32_t line;
} packed_position_t;

// Each of these advances `place` past the event, and returns the event's packed size in bytes.
size_t pack_event(packed_position_t *place, const event_t *event, uint8_t bytes[MAX_PACKED_SIZE]);
size_t unpack_event(packed_position_t *place, const uint8_t *bytes, event_t *event);

#endif
