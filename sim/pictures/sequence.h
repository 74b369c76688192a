// Turns a run into a sequence of pictures for comparison. It listens to the simulator, and passes
// each chip's settled pictures to a callback, leaving out any that equal the chip's previous
// picture. It also counts each chip's bytes on the bus.
#ifndef SIM_PICTURES_SEQUENCE_H
#define SIM_PICTURES_SEQUENCE_H

#include "sim/pictures/appearance.h"

// When and how a run ended, and how much traffic each chip had.
typedef struct {
    uint64_t time_ns, last_stop_ns;
    bool is_inside_transfer;
    // True if the run was stopped by a time limit that the user set. False if that is not known.
    bool is_at_time_limit;
    struct {
        // The time at which the run ended. For a run that is read from a snapshot, it is the sum of
        // the rounded intervals between this chip's pictures and after its last, so it may differ
        // from the exact time, and from chip to chip.
        uint64_t time_ns;
        bus_cost_t cost;
    } chips[BUS_ADDRESSES];
} run_ending_t;

bus_cost_t run_cost(const run_ending_t *ending); // Returns the total traffic of all the chips.
// Returns true if the run ended inside a transfer, or less than FRAME_PAUSE_NS after one.
bool run_was_busy(const run_ending_t *ending);

typedef struct {
    measure_t measure;
    // True if idle time on the bus is not to be taken as a sign that a picture is complete. This is
    // set when either of the compared runs has no recorded times.
    bool ignores_idle;
    void (*on_picture)(void *context, const appearance_t *picture);
    void *context;
} sequence_settings_t;

typedef struct sequence sequence_t;

// Creates a sequence that listens to `sim`. The listener is never removed, so the sim must not run
// after the sequence is freed. Returns null if memory runs out.
sequence_t *sequence_new(sim_t *sim, sequence_settings_t settings);
void sequence_free(sequence_t *sequence);

// Stops looking for pictures. From then on, the sequence only counts the bytes on the bus.
void sequence_drop_pictures(sequence_t *sequence);

// Ends the sequence: passes any remaining pictures to the callback, and returns how the run ended.
const run_ending_t *sequence_end(sequence_t *sequence, bool is_at_time_limit);

#endif
