// Finds where messages end in a list of bytes that has only their times. Between two messages come
// a STOP, a START and an address, which take more than twice a byte's time. The bus may change its
// speed, so that time is estimated from the bytes nearby.
#ifndef TRACES_EXPORTS_MESSAGE_ENDS_H
#define TRACES_EXPORTS_MESSAGE_ENDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LOOK_AHEAD = 64 };

// What else the list shows of a byte and the one before it.
typedef enum {
    LINK_NONE,   // they are in different messages
    LINK_UNSURE, //
    LINK_LIKELY, // they look like a register and its value
    LINK_SURE
} link_t;

typedef struct {
    link_t link;
    int64_t ns;
} byte_gap_t;

// Whether the first of the gaps, which is unsure or likely, ends a message. There are LOOK_AHEAD of
// them until the list ends. `byte_ns` carries the estimate from call to call, and starts at 0.
bool ends_message(int64_t *byte_ns, const byte_gap_t *gaps, size_t count);

// For a gap that is known to be inside a message.
void note_byte_time(int64_t *byte_ns, int64_t gap_ns);

#endif
