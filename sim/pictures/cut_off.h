// Tells a run that was only cut off sooner from one that really shows less.
//
// Both runs have matched up to some picture of a chip. The shorter then ends, perhaps in the middle
// of an update, and the longer has a next picture. The shorter was cut off if it ended before it
// had had the time to show that picture, at the pace that it had kept so far. If it had the time,
// its picture stood still, which is a difference.
#ifndef SIM_PICTURES_CUT_OFF_H
#define SIM_PICTURES_CUT_OFF_H

#include "sim/pictures/sequence.h"

// One run's side of the question, for one chip.
typedef struct {
    uint64_t matched_ns;        // when it showed the last picture that matched; or 0
    uint64_t last_gap_ns;       // between that picture and the match before it
    uint64_t newest_match_ns;   // as matched_ns, but for any chip
    const appearance_t *next;   // its first picture that has no match, or null
    bool has_more;              // pictures after that one
    const run_ending_t *ending; // null while it runs
} cut_side_t;

// Whether one time limit stopped both runs, as the same --at does. Where no limit is known, it
// shows in runs that end together inside a transfer, or although their traffic differs.
bool have_same_time_limit(const run_ending_t *a, const run_ending_t *b);

// False once it is certain that the shorter, which has ended, was not just cut off.
bool may_be_cut_off(const cut_side_t *shorter, const cut_side_t *longer);

// For when both have ended. `common` is the last picture that matched.
bool was_cut_off(const cut_side_t *shorter, const cut_side_t *longer, const appearance_t *common);

#endif
