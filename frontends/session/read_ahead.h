// The events of an input, with a bounded stretch of them read ahead, for the guess to look at
// before they take effect. Nothing is read twice, so it works on a pipe.
#ifndef FRONTENDS_SESSION_READ_AHEAD_H
#define FRONTENDS_SESSION_READ_AHEAD_H

#include "sim/guess/guess.h"
#include "traces/trace.h"

// Some 30 whole pictures; and more for a board that cannot take another chip later.
enum { READ_AHEAD = 1 << 13, LONG_READ_AHEAD = 1 << 16 };

// It starts zeroed, but for `trace`.
typedef struct {
    trace_t *trace;
    const event_t *next; // in the trace's own batch, or in `buffer`
    size_t count;
    bool is_buffered, ended;
    event_t *buffer;
    size_t capacity;
} read_ahead_t;

// Takes the trace's next batch, once `count` is 0. False at the end, and after an error.
bool read_ahead_next_batch(read_ahead_t *ahead);

// Adds one batch to those that wait, and shows the guess every event that it has not seen. False if
// memory is short.
bool read_ahead_more(read_ahead_t *ahead, guess_t *guess);

void read_ahead_free(read_ahead_t *ahead);

#endif
