#include "sim/pictures/cut_off.h"

#include <math.h>

bool have_same_time_limit(const run_ending_t *a, const run_ending_t *b) {
    return a->time_ns == b->time_ns && a->last_stop_ns != b->last_stop_ns;
}

static uint64_t end_for(const cut_side_t *side, const appearance_t *picture) {
    return side->ending->chips[picture->address].time_ns;
}

// Whether its last picture came so shortly before its end that the update may not be complete.
static bool ends_in_update(const cut_side_t *side, uint64_t within_ns) {
    return side->next != NULL && !side->has_more &&
           side->next->settled.origin.time_ns + within_ns > end_for(side, side->next);
}

// With `allows_jitter`, the next picture may come half a gap late.
static bool lacked_time(const cut_side_t *shorter, const cut_side_t *longer, bool allows_jitter) {
    const double had_ns = (double)(end_for(shorter, longer->next) - shorter->matched_ns);
    const double gap_ns = (double)(longer->next->settled.origin.time_ns - longer->matched_ns);
    const double slowness =
        longer->matched_ns > 0 ? (double)shorter->matched_ns / (double)longer->matched_ns : 1;
    double needed_ns = gap_ns * fmax(slowness, 1);
    if (allows_jitter) {
        needed_ns += fmin(gap_ns / 2, (double)LONG_PAUSE_NS) +
                     fmax((double)shorter->last_gap_ns - (double)longer->last_gap_ns, 0);
    }
    return had_ns < needed_ns;
}

bool may_be_cut_off(const cut_side_t *shorter, const cut_side_t *longer) {
    return shorter->ending != NULL && longer->next != NULL &&
           (shorter->next == NULL || ends_in_update(shorter, LONG_PAUSE_NS)) &&
           lacked_time(shorter, longer, true);
}

bool was_cut_off(const cut_side_t *shorter, const cut_side_t *longer, const appearance_t *common) {
    if (!may_be_cut_off(shorter, longer)) {
        return false;
    }
    const bool is_on_its_way =
        shorter->next == NULL || lies_between(shorter->next, common, longer->next);
    if (have_same_time_limit(shorter->ending, longer->ending)) {
        // Of a picture that a snapshot keeps only as a digest, nothing more can be told.
        const bool is_unknown = longer->next->only_digest != 0 ||
                                (shorter->next != NULL && shorter->next->only_digest != 0);
        return is_on_its_way || (ends_in_update(shorter, FRAME_PAUSE_NS) &&
                                 (is_unknown || ends_in_update(longer, FRAME_PAUSE_NS)));
    }
    // Two programs that end with different pictures differ, even if one has only a part of the
    // other.
    const bool is_last_picture =
        shorter->next != NULL && !longer->has_more && !shorter->ending->is_inside_transfer;
    const bool comes_after_matches =
        longer->next->settled.origin.time_ns >= longer->newest_match_ns;
    return is_on_its_way && !is_last_picture && comes_after_matches &&
           lacked_time(shorter, longer, longer->has_more);
}
