// Compares the settled pictures of two runs, chip by chip, whatever their bytes and timing.
//
// One run may pause in the middle of an update where the other does not. So a picture that stood
// only briefly, and lies between its neighbours, is passed over if the other run lacks it.
#ifndef SIM_PICTURES_COMPARISON_H
#define SIM_PICTURES_COMPARISON_H

#include "sim/pictures/appearance.h"

enum { SIDES = 2 };

typedef struct comparison comparison_t;

typedef struct {
    bool differs, out_of_memory;
    uint64_t compared, with_effects, passed_over; // pictures
    unsigned chip_count;                          // that had any compared

    // If they differ. A side that has no more pictures gives its last.
    uint8_t address;
    const part_t *part;
    uint64_t number; // of the picture, at that address
    bool has_next[SIDES];
    const appearance_t *pictures[SIDES];
} comparison_result_t;

comparison_t *comparison_new(bool both_have_times); // null: out of memory
void comparison_free(comparison_t *comparison);

// Call the first before every event of a run, and the second at its end. The first returns whether
// the run has a new picture, and so should wait for its next turn.
bool comparison_before_event(comparison_t *comparison, size_t side, const sim_t *sim,
                             const event_t *event);
void comparison_end(comparison_t *comparison, size_t side, const sim_t *sim);

// Compares what there is. Returns the side that should run next, or -1 once the result stands.
int comparison_next_side(comparison_t *comparison);

const comparison_result_t *comparison_result(const comparison_t *comparison);

#endif
