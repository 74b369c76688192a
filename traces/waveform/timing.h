// Measures the bus timing of a waveform. For each interval that has a minimum in the I2C timing
// tables, such as the low time of SCL, it finds the shortest occurrence. The shortest so far is
// called the record. It also estimates the capture's resolution (its sample period), which limits
// how exact those measurements are.
#ifndef TRACES_WAVEFORM_TIMING_H
#define TRACES_WAVEFORM_TIMING_H

#include "traces/waveform/decoder.h"

// The time of the latest edge of each kind. A time of 0 means that no such edge has been seen.
typedef struct {
    uint64_t rise_ns, fall_ns, data_ns, start_ns, stop_ns, change_ns;
} edge_times_t;

enum { KNOWN_INTERVAL_BITS = 6 };

// Thresholds with which stopwatch_feed_planes can quickly see that no interval is shorter than the
// shortest of its kind so far. They are derived from those shortest intervals and from the
// capture's estimated resolution, and are recalculated when either changes.
typedef struct {
    bool is_ready;
    uint64_t limit_ns[TIMING_COUNT]; // For each kind of interval, the shortest one measured so far.
    uint64_t resolution_ns;
    // A hash table of the intervals that are known not to change the estimated resolution.
    uint64_t known_ns[1 << KNOWN_INTERVAL_BITS];

    // `reach` and `grid` are used only when the input is evenly spaced samples.
    //
    // For each kind of interval, `limit_ns` as a number of samples, rounded up. Edges that are at
    // least this far apart cannot make a new shortest interval, and need not be timed.
    unsigned reach[TIMING_COUNT];
    // A mask with every Nth bit set, where each bit stands for one sample. If all the changes in a
    // block of 64 samples fall on these bits, counting from the first change, the intervals between
    // them cannot alter the estimated resolution, and need not be checked.
    uint64_t grid;
} record_filter_t;

// The state of the timing measurement. Start with the struct zeroed.
typedef struct {
    edge_times_t last;
    record_filter_t filter;
} stopwatch_t;

// Measures the intervals that end at one change of the levels. Call it before passing the same
// change to the decoder. This is the reference that stopwatch_feed_planes must match.
void stopwatch_feed(stopwatch_t *watch, const i2c_decoder_t *decoder, uint64_t time_ns, bool scl,
                    bool sda);

// A faster equivalent of calling stopwatch_feed for each of 64 instants. If any instant might end
// an interval that is the shortest of its kind so far, or might change the estimated resolution, it
// processes none of them and returns false, and the caller must feed them one at a time.
bool stopwatch_feed_planes(stopwatch_t *watch, const i2c_decoder_t *decoder,
                           const planes_t *planes);

// Returns the estimate of the sample period after seeing one more interval. Every interval is a
// multiple of the true period, apart from the rounding of times to whole ns. So if dividing the
// interval by the current estimate leaves a remainder that rounding cannot explain, that remainder
// is a better estimate.
static inline uint64_t refined_resolution(uint64_t resolution_ns, uint64_t interval_ns) {
    if (resolution_ns == 0) {
        return interval_ns;
    }
    const uint64_t rest = interval_ns % resolution_ns;
    const uint64_t rounding = interval_ns / resolution_ns + 1;
    return rest > rounding && resolution_ns - rest > rounding ? rest : resolution_ns;
}

// Returns the edge times just after a START or STOP. The earlier edges are forgotten, because no
// clock interval spans a START or STOP.
static inline edge_times_t edges_after_condition(uint64_t time_ns, bool is_stop) {
    return (edge_times_t){
        .start_ns = is_stop ? 0 : time_ns, .stop_ns = is_stop ? time_ns : 0, .change_ns = time_ns};
}

#endif
