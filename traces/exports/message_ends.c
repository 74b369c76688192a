#include "traces/exports/message_ends.h"

// A byte at 50 kHz takes less than this, and a message of one byte at 100 kHz takes more.
enum { LONGEST_USUAL_BYTE_NS = 195000, ENOUGH_BYTES = 6 };

static bool is_within(int64_t gap_ns, double factor, int64_t byte_ns) {
    return (double)gap_ns <= factor * (double)byte_ns;
}

void note_byte_time(int64_t *byte_ns, int64_t gap_ns) {
    *byte_ns = gap_ns > 0 && gap_ns < *byte_ns ? gap_ns : *byte_ns;
}

// Even gaps may be the bytes of a slower bus, or messages of one byte each. It takes two bytes that
// belong together to prove the first, or else a usual speed that lasts as far as can be seen.
static int64_t slower_byte_time(int64_t byte_ns, const byte_gap_t *gaps, size_t count) {
    int64_t least_ns = INT64_MAX;
    size_t slow = 0;
    for (; slow < count; slow++) {
        if (gaps[slow].link != LINK_NONE && gaps[slow].ns > 0) {
            if (is_within(gaps[slow].ns, 2.2, byte_ns)) {
                break;
            }
            least_ns = gaps[slow].ns < least_ns ? gaps[slow].ns : least_ns;
        }
    }
    size_t alike = 0;
    size_t ends = 0;
    size_t hasty_ends = 0; // too short for a bus so slow
    for (size_t i = 0; i < slow; i++) {
        if (gaps[i].link == LINK_NONE) {
            ends++;
            hasty_ends += is_within(gaps[i].ns, 1.7, least_ns);
        } else if (gaps[i].ns > 0 && is_within(gaps[i].ns, 1.3, least_ns)) {
            if (gaps[i].link != LINK_UNSURE) {
                return least_ns;
            }
            alike++;
        }
    }
    const bool is_usual = least_ns <= LONGEST_USUAL_BYTE_NS && 3 * hasty_ends <= ends;
    return is_usual && slow == count && (byte_ns == 0 || alike >= ENOUGH_BYTES) ? least_ns
                                                                                : byte_ns;
}

bool ends_message(int64_t *byte_ns, const byte_gap_t *gaps, size_t count) {
    if (!is_within(gaps[0].ns, 2.2, *byte_ns)) {
        *byte_ns = slower_byte_time(*byte_ns, gaps, count);
    }
    if (count > 1 && gaps[1].link != LINK_NONE && is_within(gaps[0].ns, 0.7, *byte_ns)) {
        note_byte_time(byte_ns,
                       gaps[1].ns); // the bus has sped up, and this may be its first address
    }
    note_byte_time(byte_ns, gaps[0].ns);
    return !is_within(gaps[0].ns, 2.2, *byte_ns);
}
