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

// Returns true if a run's first unmatched picture is also its last picture, and came less than
// `within_ns` before the run ended. The run may then have ended in the middle of drawing that
// picture.
static bool ends_in_update(const cut_side_t *side, uint64_t within_ns) {
    return side->next != NULL && !side->has_more &&
           side->next->settled.origin.time_ns + within_ns > end_for(side, side->next);
}

static double next_gap_ns(const cut_side_t *side) {
    return (double)(side->next->settled.origin.time_ns - side->matched_ns);
}

// Returns how long the shorter run continued after the time at which it should have shown the
// longer run's next picture. The result is negative if it ended before that time.
static double overdue_ns(const cut_side_t *shorter, const cut_side_t *longer) {
    const double had_ns = (double)(end_for(shorter, longer->next) - shorter->matched_ns);
    // The shorter run may have ended while it was drawing its next picture in a hidden frame. A
    // picture's time is that of the last change before it settled, so such writes make the
    // displayed picture's time later. The shorter run lacks some of those writes, so its last
    // picture has too early a time. Its speed then cannot be compared with the longer run's, so
    // treat it as not overdue.
    if (had_ns < (double)FRAME_PAUSE_NS && shorter->ending->time_ns < longer->matched_ns) {
        return -1;
    }
    const double slowness =
        longer->matched_ns > 0 ? (double)shorter->matched_ns / (double)longer->matched_ns : 1;
    return had_ns - next_gap_ns(longer) * fmax(slowness, 1);
}

// Returns how late the shorter run's next picture may be without counting as missing. That is half
// the interval between the longer run's pictures (at most LONG_PAUSE_NS), plus however late the
// shorter run's previous picture was.
static double jitter_ns(const cut_side_t *shorter, const cut_side_t *longer) {
    return fmin(next_gap_ns(longer) / 2, (double)LONG_PAUSE_NS) +
           fmax((double)shorter->last_gap_ns - (double)longer->last_gap_ns, 0);
}

// The next picture may be late by a further FRAME_PAUSE_NS, which allows for the time that its
// writes take. A picture's time is that of its last changed byte, which may be near the start or
// near the end of those writes.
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
        shorter->next == NULL || is_partial_update(shorter->next, common, longer->next);
    if (have_same_time_limit(shorter->ending, longer->ending)) {
        // If a snapshot stored only the digest of either picture, the two cannot be compared LED by
        // LED. In that case, accept the run as cut off if the shorter run ended during an update.
        const bool is_unknown = longer->next->only_digest != 0 ||
                                (shorter->next != NULL && shorter->next->only_digest != 0);
        return is_on_its_way || (ends_in_update(shorter, FRAME_PAUSE_NS) &&
                                 (is_unknown || ends_in_update(longer, FRAME_PAUSE_NS)));
    }
    // If the shorter run did not end inside a transfer, and the two pictures that differ are the
    // last of both runs, that is a real difference. This holds even if one picture looks like a
    // half-drawn version of the other.
    const bool is_last_picture =
        shorter->next != NULL && !longer->has_more && !shorter->ending->is_inside_transfer;
    const bool comes_after_matches =
        longer->next->settled.origin.time_ns >= longer->newest_match_ns;
    return is_on_its_way && !is_last_picture && comes_after_matches &&
           overdue_ns(shorter, longer) < (longer->has_more ? jitter_ns(shorter, longer) : 0);
}
