// Follows a run, and hands on each chip's settled pictures, each different from the one before.
#ifndef SIM_PICTURES_SEQUENCE_H
#define SIM_PICTURES_SEQUENCE_H

#include "sim/pictures/appearance.h"

// How a run ended.
typedef struct {
    uint64_t time_ns, last_stop_ns;
    bool is_inside_transfer;
    bool
        is_at_time_limit; // the user set one, and the run reached it; false where that is not known
    struct {
        uint64_t time_ns; // the end by this chip's own times, which a snapshot has rounded
        bus_cost_t cost;
    } chips[BUS_ADDRESSES];
} run_ending_t;

bus_cost_t run_cost(const run_ending_t *ending); // of all chips
bool run_was_busy(const run_ending_t *ending);   // on the bus, just before its end

typedef struct {
    measure_t measure;
    bool ignores_idle; // because the run is compared with one that has no times
    void (*on_picture)(void *context, const appearance_t *picture);
    void *context;
} sequence_settings_t;

typedef struct sequence sequence_t;

// It listens to the sim, which must not run on once the sequence is freed. Null: out of memory.
sequence_t *sequence_new(sim_t *sim, sequence_settings_t settings);
void sequence_free(sequence_t *sequence);

// From now on it only counts the bytes.
void sequence_drop_pictures(sequence_t *sequence);

// Hands on the pictures that are left.
const run_ending_t *sequence_end(sequence_t *sequence, bool is_at_time_limit);

#endif
