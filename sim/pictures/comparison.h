// Compares the settled pictures of two runs, chip by chip, whatever their bytes and timing.
//
// Each run's pictures wait in a queue for each chip, and the heads of the two queues are matched
// and dropped. The caller feeds the run that comparison_next_side asks for, so the queues stay
// short. Where the heads differ, there are two harmless causes to rule out:
//
// - One run may pause in the middle of an update where the other does not. So a picture that stood
//   only briefly, and lies between its neighbours, is passed over if the other run lacks it.
// - One run may have been cut off sooner: see cut_off.h.
#ifndef SIM_PICTURES_COMPARISON_H
#define SIM_PICTURES_COMPARISON_H

#include "sim/pictures/sequence.h"

enum { SIDES = 2 };

// When a run that was cut off sooner counts as the same.
typedef enum { CUT_OFF_NEVER, CUT_OFF_BY_SAME_TIME_LIMIT, CUT_OFF_ANYWHERE } cut_off_policy_t;

typedef struct {
    cut_off_policy_t allows_cut_off;
    bool compares_times;
    double time_tolerance; // a share of how long the picture stood on side 0
} comparison_settings_t;

// A picture that both runs show.
typedef struct {
    uint64_t number; // at its address, from 1; 0 if there is no such picture
    uint8_t address;
    origin_t origins[SIDES];
    uint64_t gap_ns[SIDES];  // since the match before it
    bus_cost_t costs[SIDES]; // since then
} shared_picture_t;

typedef struct {
    bool differs, out_of_memory;
    uint64_t compared, with_effects, passed_over; // pictures
    unsigned chip_count;                          // that had any compared

    // If they differ. A side that has no more pictures gives its last.
    uint8_t address;
    const part_t *part;
    uint64_t number; // of the picture, at that address
    bool has_next[SIDES];
    bool may_be_cut_off; // one run ended too soon to show it, but that was not enough to excuse it
    const appearance_t *pictures[SIDES];

    // If they do not.
    uint64_t beyond_cut[SIDES]; // pictures that came after the other run was cut off
    bus_cost_t costs[SIDES];    // of the part that both runs show
    bool costs_are_rough;       // by up to an update, because that part ends at a cut

    shared_picture_t first_mistimed; // that came too soon or too late after the one before; at the
                                     // runs' end, it has no origins
    shared_picture_t dearest;        // whose bytes grew the most from side 0 to side 1
} comparison_result_t;

typedef struct comparison comparison_t;

comparison_t *comparison_new(comparison_settings_t settings); // null: out of memory
void comparison_free(comparison_t *comparison);

void comparison_add(comparison_t *comparison, size_t side, const appearance_t *picture);

// The ending must last as long as the comparison.
void comparison_end(comparison_t *comparison, size_t side, const run_ending_t *ending);

// Compares what there is. Returns the side that should run next, or -1 once the result stands.
int comparison_next_side(comparison_t *comparison);

const comparison_result_t *comparison_result(const comparison_t *comparison);

// The last picture that matched at an address, or null.
const appearance_t *comparison_last_match(const comparison_t *comparison, uint8_t address);

#endif
