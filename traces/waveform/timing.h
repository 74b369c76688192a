// Finds the shortest of each interval that the I2C timing tables bound.
#ifndef TRACES_WAVEFORM_TIMING_H
#define TRACES_WAVEFORM_TIMING_H

#include "traces/waveform/decoder.h"

// When each kind of edge last came. A time of 0 is one that has not been seen.
typedef struct {
    uint64_t rise_ns, fall_ns, data_ns, start_ns, stop_ns, change_ns;
} edge_times_t;

enum { KNOWN_INTERVAL_BITS = 6 };

// What stopwatch_feed_planes has worked out from the records, which holds until one is broken.
typedef struct {
    bool is_ready;
    uint64_t limit_ns[TIMING_COUNT]; // an interval under this is a record
    uint64_t resolution_ns;
    // A hash table of intervals that do not refine the resolution.
    uint64_t known_ns[1 << KNOWN_INTERVAL_BITS];

    // For samples.
    unsigned reach[TIMING_COUNT]; // an interval of this many, or more, is no record
    uint64_t comb;                // changes that all fall on its bits do not refine the resolution
} sieve_t;

// It starts zeroed.
typedef struct {
    edge_times_t last;
    sieve_t sieve;
} stopwatch_t;

// This is the specification. Call it before the decoder takes the same change.
void stopwatch_feed(stopwatch_t *watch, const decoder_t *decoder, uint64_t time_ns, bool scl,
                    bool sda);

// The same for each instant, but faster, unless one may set a record or refine the resolution.
// Then it takes none of them, and returns false.
bool stopwatch_feed_planes(stopwatch_t *watch, const decoder_t *decoder, const planes_t *planes);

// The sample period divides every interval, but for the rounding of times to whole ns, so a
// remainder that is more than that rounding is a better guess at it.
static inline uint64_t refined_resolution(uint64_t resolution_ns, uint64_t interval_ns) {
    if (resolution_ns == 0) {
        return interval_ns;
    }
    const uint64_t rest = interval_ns % resolution_ns;
    const uint64_t rounding = interval_ns / resolution_ns + 1;
    return rest > rounding && resolution_ns - rest > rounding ? rest : resolution_ns;
}

// A START or a STOP ends every interval of the clock.
static inline edge_times_t edges_after_condition(uint64_t time_ns, bool is_stop) {
    return (edge_times_t){
        .start_ns = is_stop ? 0 : time_ns, .stop_ns = is_stop ? time_ns : 0, .change_ns = time_ns};
}

#endif
