#include "traces/exports/message_ends.h"

// LONGEST_USUAL_BYTE_NS is the longest interval that is taken for one byte on a bus of a usual
// speed. It separates two cases that look alike: one byte at 50 kHz takes a little less time than
// this, and a whole one-byte message at 100 kHz takes a little more.
enum { LONGEST_USUAL_BYTE_NS = 195000, ENOUGH_BYTES = 6 };

static bool is_within(int64_t interval_ns, double factor, int64_t byte_ns) {
    return (double)interval_ns <= factor * (double)byte_ns;
}

void note_byte_time(int64_t *byte_ns, int64_t interval_ns) {
    *byte_ns = interval_ns > 0 && interval_ns < *byte_ns ? interval_ns : *byte_ns;
}

// Returns a new, longer byte time if the bus has slowed down, and otherwise `byte_ns`. A run of
// long, even intervals could be either one message on a slower bus or many one-byte messages. It
// counts as a slower bus only if two of its bytes are known to belong together, or if the speed is
// a usual one (about 50 kHz or more) and lasts through all `count` intervals.
static int64_t slower_byte_time(int64_t byte_ns, const byte_interval_t *intervals, size_t count) {
    int64_t least_ns = INT64_MAX;
    size_t slow = 0;
    for (; slow < count; slow++) {
        if (intervals[slow].link != LINK_NONE && intervals[slow].ns > 0) {
            if (is_within(intervals[slow].ns, 2.2, byte_ns)) {
                break;
            }
            least_ns = intervals[slow].ns < least_ns ? intervals[slow].ns : least_ns;
        }
    }
    size_t alike = 0;
    size_t ends = 0;
    // Counts the known ends of messages whose interval is too short to hold a STOP, a START and an
    // address if a byte took `least_ns`. They are a sign that the bus has not slowed down.
    size_t too_short_ends = 0;
    for (size_t i = 0; i < slow; i++) {
        if (intervals[i].link == LINK_NONE) {
            ends++;
            too_short_ends += is_within(intervals[i].ns, 1.7, least_ns);
        } else if (intervals[i].ns > 0 && is_within(intervals[i].ns, 1.3, least_ns)) {
            if (intervals[i].link != LINK_UNSURE) {
                return least_ns;
            }
            alike++;
        }
    }
    const bool is_usual = least_ns <= LONGEST_USUAL_BYTE_NS && 3 * too_short_ends <= ends;
    return is_usual && slow == count && (byte_ns == 0 || alike >= ENOUGH_BYTES) ? least_ns
                                                                                : byte_ns;
}

bool ends_message(int64_t *byte_ns, const byte_interval_t *intervals, size_t count) {
    if (!is_within(intervals[0].ns, 2.2, *byte_ns)) {
        *byte_ns = slower_byte_time(*byte_ns, intervals, count);
    }
    if (count > 1 && intervals[1].link != LINK_NONE && is_within(intervals[0].ns, 0.7, *byte_ns)) {
        // The bus has sped up. The first interval may include an address at the new speed, so
        // estimate the byte time from the second one too.
        note_byte_time(byte_ns, intervals[1].ns);
    }
    note_byte_time(byte_ns, intervals[0].ns);
    return !is_within(intervals[0].ns, 2.2, *byte_ns);
}
