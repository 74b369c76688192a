#include "frontends/common/session/read_ahead.h"

#include <stdlib.h>
#include <string.h>

bool read_ahead_next_batch(read_ahead_t *ahead) {
    ahead->count = ahead->ended ? 0 : trace_read(ahead->trace, &ahead->next);
    ahead->is_buffered = false;
    ahead->ended = ahead->count == 0;
    return !ahead->ended;
}

static bool append(read_ahead_t *ahead, const event_t *events, size_t count) {
    if (ahead->count > 0 && ahead->next != ahead->buffer) {
        memmove(ahead->buffer, ahead->next, ahead->count * sizeof *events);
    }
    if (ahead->count + count > ahead->capacity) {
        const size_t capacity = ahead->count + count + LONG_READ_AHEAD;
        event_t *longer = realloc(ahead->buffer, capacity * sizeof *events);
        if (longer == NULL) {
            return false;
        }
        ahead->buffer = longer;
        ahead->capacity = capacity;
    }
    memcpy(ahead->buffer + ahead->count, events, count * sizeof *events);
    ahead->next = ahead->buffer;
    ahead->count += count;
    ahead->is_buffered = true;
    return true;
}

bool read_ahead_more(read_ahead_t *ahead, guess_t *guess) {
    const event_t *events = ahead->next;
    size_t count = ahead->count;
    if (ahead->is_buffered || count == 0) {
        count = trace_read(ahead->trace, &events);
        ahead->ended = count == 0;
    } else {
        // These events are still in the trace's own batch, which its next read will overwrite. They
        // are moved to the buffer below.
        ahead->count = 0;
    }
    guess_add(guess, events, count);
    return count == 0 || append(ahead, events, count);
}

void read_ahead_free(read_ahead_t *ahead) {
    free(ahead->buffer);
}
