#include "sim/pictures/cut_off.h"

#include <math.h>

bool have_same_time_limit(const run_ending_t *a, const run_ending_t *b) {
    const bool was_stopped = a->is_at_time_limit || b->is_at_time_limit || a->is_inside_transfer ||
                             a->last_stop_ns != b->last_stop_ns;
    return a->time_ns == b->time_ns && was_stopped;
}

static uint64_t end_for(const cut_side_t *side, const appearance_t *picture) {
    return side->ending->chips[picture->address].time_ns;
}

// Whether its last picture came so shortly before its end that the update may not be complete.
static bool ends_in_update(const cut_side_t *side, uint64_t within_ns) {
    return side->next != NULL && !side->has_more &&
           side->next->settled.origin.time_ns + within_ns > end_for(side, side->next);
}

static double next_gap_ns(const cut_side_t *side) {
    return (double)(side->next->settled.origin.time_ns - side->matched_ns);
}

// By how much the shorter ran on past the time at which it should have shown the longer's next
// picture.
static double overdue_ns(const cut_side_t *shorter, const cut_side_t *longer) {
    const double had_ns = (double)(end_for(shorter, longer->next) - shorter->matched_ns);
    // Writes to a hidden frame put off the time of the picture on show. A run that ends among them
    // has that picture too early, and its pace says nothing.
    if (had_ns < (double)FRAME_PAUSE_NS && shorter->ending->time_ns < longer->matched_ns) {
        return -1;
    }
    const double slowness =
        longer->matched_ns > 0 ? (double)shorter->matched_ns / (double)longer->matched_ns : 1;
    return had_ns - next_gap_ns(longer) * fmax(slowness, 1);
}

// A picture may come half a gap late, and by as much again as the one before it did.
static double jitter_ns(const cut_side_t *shorter, const cut_side_t *longer) {
    return fmin(next_gap_ns(longer) / 2, (double)LONG_PAUSE_NS) +
           fmax((double)shorter->last_gap_ns - (double)longer->last_gap_ns, 0);
}

// A picture's time is that of its last change, which may come early or late in its update. So this
// allows for the length of an update too.
bool may_be_cut_off(const cut_side_t *shorter, const cut_side_t *longer) {
    return shorter->ending != NULL && longer->next != NULL &&
           (shorter->next == NULL || ends_in_update(shorter, LONG_PAUSE_NS)) &&
           overdue_ns(shorter, longer) < jitter_ns(shorter, longer) + (double)FRAME_PAUSE_NS;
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
           overdue_ns(shorter, longer) < (longer->has_more ? jitter_ns(shorter, longer) : 0);
}
