// The history of the bus up to one moment, which the viewer's panels show: the most recent
// messages, and the diagnosis so far. The state of the chips is not here, but in the sim.
#ifndef FRONTENDS_VIEWER_PLAYBACK_TRAFFIC_LOG_H
#define FRONTENDS_VIEWER_PLAYBACK_TRAFFIC_LOG_H

#include "sim/decode/commentary.h"
#include "sim/diagnosis/diagnosis.h"

enum { RECENT_ENTRIES = 48 };

// The last write to one of the registers that all pages share. The diagnosis keeps the history of
// the other registers.
typedef struct {
    origin_t origin;
    uint8_t value;
} common_write_t;

// An empty log is all zeros, except that its owner gives it a new diagnosis. To save a log in a
// checkpoint, copy its first TRAFFIC_LOG_BYTES bytes and its diagnosis.
typedef struct {
    uint64_t stop_ns[2]; // the times at which the last two transfers ended, newest first
    bool is_in_transfer;
    uint64_t start_ns;     // the time at which the last transfer began
    uint64_t input_events; // how many events have been played, not counting the user's edits
    uint64_t entry_count;
    entry_t recent[RECENT_ENTRIES]; // a ring buffer of the newest decoded entries
    common_write_t common_writes[MAX_CHIPS][PAGE_BYTES - FIRST_COMMON];
    commentary_t commentary;
    // The diagnosis so far. It cannot go on after diagnosis_conclude, so call that on a copy.
    diagnosis_t *diagnosis;
} traffic_log_t;

enum { TRAFFIC_LOG_BYTES = offsetof(traffic_log_t, diagnosis) };

// The listeners that feed a log. They are not part of the log itself, because restoring a
// checkpoint overwrites the log.
typedef struct {
    listener_t log, diagnosis;
    commentator_t commentator;
} traffic_listeners_t;

void traffic_log_follow(traffic_log_t *traffic, sim_t *sim, traffic_listeners_t *listeners);

#endif
