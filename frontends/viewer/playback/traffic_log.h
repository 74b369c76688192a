// What the panels need to know of the traffic up to a moment, besides the state of the chips.
#ifndef FRONTENDS_VIEWER_PLAYBACK_TRAFFIC_LOG_H
#define FRONTENDS_VIEWER_PLAYBACK_TRAFFIC_LOG_H

#include "sim/decode/transcript.h"
#include "sim/diagnosis/diagnosis.h"

enum { RECENT_ENTRIES = 48 };

// It starts zeroed, and a copy of its first traffic_log_size bytes is a snapshot.
typedef struct {
    uint64_t stop_ns[2]; // when the last two transfers ended, the later first
    uint32_t clip;       // the sim's audio, if it has any
    uint64_t entry_count;
    entry_t recent[RECENT_ENTRIES]; // a ring
    transcript_t transcript;
    diagnosis_t diagnosis; // never concluded, but for a copy
} traffic_log_t;

// They stand apart from the log, because a snapshot overwrites that.
typedef struct {
    listener_t log, diagnosis;
} traffic_listeners_t;

size_t traffic_log_size(const board_t *board);
void traffic_log_follow(traffic_log_t *traffic, sim_t *sim, traffic_listeners_t *listeners);

#endif
