// A buffer between an input and the simulator. It lets the code that guesses the chips see a
// limited number of events before they are simulated. No event is read from the input twice, so
// this works on a pipe too.
#ifndef FRONTENDS_COMMON_SESSION_READ_AHEAD_H
#define FRONTENDS_COMMON_SESSION_READ_AHEAD_H

#include "sim/guess/guess.h"
#include "traces/trace.h"

// How many events to read ahead, in order to guess the chips. READ_AHEAD holds about 30 whole
// pictures. LONG_READ_AHEAD is for commands that must know all the chips before they start, and
// cannot add one in the middle of the run.
enum { READ_AHEAD = 1 << 13, LONG_READ_AHEAD = 1 << 16 };

// To start, zero this struct and set `trace`.
typedef struct {
    trace_t *trace;
    // The first of the `count` waiting events. It points into `buffer` if `is_buffered` is true,
    // and otherwise into the trace's own batch.
    const event_t *next;
    size_t count;
    bool is_buffered, ended;
    event_t *buffer;
    size_t capacity;
} read_ahead_t;

// Reads the trace's next batch of events, without buffering it. Call this only when `count` is 0.
// Returns false at the end of the input, or after an error.
bool read_ahead_next_batch(read_ahead_t *ahead);

// Adds one more batch of events to the buffer, and passes those events to `guess`, which works out
// which chips are on the bus. Returns false if memory runs out.
bool read_ahead_more(read_ahead_t *ahead, guess_t *guess);

void read_ahead_free(read_ahead_t *ahead);

#endif
