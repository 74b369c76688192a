// Decides whether a run that lacks a picture was merely cut off before it could show that picture,
// or really behaves differently.
//
// The question arises when two runs have matched up to some picture of a chip. One run, the
// *shorter*, then ends, perhaps in the middle of an update. The other, the *longer*, goes on to a
// further picture. The method is to predict when the shorter run would have shown that picture. The
// prediction is the interval that the longer run took, stretched if the shorter run has been slower
// so far, plus an allowance for jitter. If the shorter run ended before then, and anything that it
// had drawn is on the way to that picture, it was cut off. If it ran on past that time, its display
// had stopped changing, and that is a real difference.
#ifndef SIM_PICTURES_CUT_OFF_H
#define SIM_PICTURES_CUT_OFF_H

#include "sim/pictures/sequence.h"

// What is known about one chip in one of the two runs.
typedef struct {
    uint64_t matched_ns;        // When this run showed the chip's last matched picture, or 0.
    uint64_t last_gap_ns;       // The interval between the chip's last two matched pictures.
    uint64_t newest_match_ns;   // When this run showed its latest matched picture on any chip.
    const appearance_t *next;   // This run's first unmatched picture, or null if it has none.
    bool has_more;              // True if this run has more pictures after `next`.
    const run_ending_t *ending; // How this run ended, or null if it is still running.
} cut_side_t;

// Returns true if both runs were stopped by the same time limit, such as the same --at. They must
// end at the same time. If neither is known to have had a limit, one is inferred when run `a` ends
// inside a transfer, or when the runs' last STOPs are at different times.
bool have_same_time_limit(const run_ending_t *a, const run_ending_t *b);

// Returns true if the shorter run has ended, and could have been cut off. This is a first test,
// which can be made while the longer run is still going. was_cut_off makes the final decision.
bool may_be_cut_off(const cut_side_t *shorter, const cut_side_t *longer);

// Returns true if being cut off explains why the shorter run lacks the longer run's next picture.
// Both runs must have ended. `common` is the last picture that matched.
bool was_cut_off(const cut_side_t *shorter, const cut_side_t *longer, const appearance_t *common);

#endif
