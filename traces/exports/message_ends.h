// Finds where messages end in a list of data bytes that records only the time of each byte. Between
// the last byte of one message and the first of the next come a STOP, a START and an address, so
// that interval is more than twice the time of one byte. The bus may change its speed, so the time
// of one byte is estimated from the bytes nearby.
#ifndef TRACES_EXPORTS_MESSAGE_ENDS_H
#define TRACES_EXPORTS_MESSAGE_ENDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LOOK_AHEAD = 64 };

// What is known, apart from their times, about whether a byte is in the same message as the byte
// before it.
typedef enum {
    LINK_NONE,   // The two bytes are in different messages.
    LINK_UNSURE, // Only the times can tell whether the two bytes are in one message.
    LINK_LIKELY, // The two bytes look like a page selection or an unlock.
    LINK_SURE
} link_t;

typedef struct {
    link_t link;
    int64_t ns;
} byte_interval_t;

// Returns true if a message ends in the first of the intervals, whose link must be LINK_UNSURE or
// LINK_LIKELY. Pass LOOK_AHEAD intervals, or fewer near the end of the list. `*byte_ns` keeps the
// estimated time of one byte between calls, and starts at 0.
bool ends_message(int64_t *byte_ns, const byte_interval_t *intervals, size_t count);

// Updates the estimated time of one byte from an interval that is known to be inside a message.
void note_byte_time(int64_t *byte_ns, int64_t interval_ns);

#endif
