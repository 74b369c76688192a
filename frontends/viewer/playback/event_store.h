// Reads an input once and stores it, so that the viewer can seek quickly to any moment.
//
// The store holds all the input's events in packed form, and a checkpoint at regular intervals. A
// checkpoint is a copy of the simulation and of its traffic log. To seek, the playhead restores the
// last checkpoint before the wanted time, and replays the events from there.
//
// The start of a file is read when the store is opened. The rest is read by a background thread, so
// that a slow pipe cannot freeze the window. A browser has no such thread, so there the caller
// reads one part at a time.
#ifndef FRONTENDS_VIEWER_PLAYBACK_EVENT_STORE_H
#define FRONTENDS_VIEWER_PLAYBACK_EVENT_STORE_H

#include "frontends/common/session/session.h"
#include "frontends/viewer/playback/traffic_log.h"
#include "sim/packing.h"

enum { MARK_COUNT = 4096, MARK_TRANSFER = 1, MARK_INTERRUPT = 2, LISTED_FINDINGS = 64 };

typedef struct event_store event_store_t;

// How much of the input has been read, and what has been found in it so far.
typedef struct {
    bool ended, failed;
    problem_t problem;
    uint64_t end_ns;    // the time of the last event that has been read
    uint64_t length_ns; // end_ns, plus some time for effects that continue after the input ends
    uint64_t mark_ns;   // the span of time that each element of `marks` covers
    // For each stretch of the timeline, whether to draw a mark for a transfer (MARK_TRANSFER) or
    // for an interrupt (MARK_INTERRUPT) there.
    uint8_t marks[MARK_COUNT];
    evidence_t evidence;
    size_t finding_count;
    finding_t findings[LISTED_FINDINGS];
} reading_progress_t;

// Opens an input. The store keeps its own copy of the settings and of the input's path. Returns
// null if the input cannot be opened, or if the start of a file has an error. To read the rest of
// the input, call store_read_in_background once, or store_read_part repeatedly.
event_store_t *store_open(const session_settings_t *settings, problem_t *problem);
void store_close(event_store_t *store);

bool store_read_in_background(event_store_t *store, problem_t *problem);

// Reads the input up to the next checkpoint. Returns false when there is nothing more to read.
bool store_read_part(event_store_t *store);

// These return facts that are fixed when the store is opened, so they are safe in any thread.
const board_t *store_board(const event_store_t *store);
const char *store_name(const event_store_t *store);
// Returns the name or the path that the board was loaded from, or null if no board was named.
const char *store_board_source(const event_store_t *store);
picture_times_t store_picture_times(const event_store_t *store);
bool store_is_pipe(const event_store_t *store);

void store_progress(event_store_t *store, reading_progress_t *progress);

// Tells the store which time the viewer wants to reach. A pipe may never end, so once the store has
// passed that time, it reads only a limited number of bytes ahead of the playhead.
void store_set_wanted_time(event_store_t *store, uint64_t time_ns);

// Restores the last checkpoint at or before `time_ns`, or the one `lead` checkpoints earlier.
// Unless `always` is set, it does this only if it is quicker than playing on from the sim's present
// time. Returns true if it restored one. In that case the sim's audio clip still points to the
// store's own clip, and the caller must replace it.
bool store_restore(event_store_t *store, uint64_t time_ns, size_t lead, bool always,
                   packed_position_t *place, sim_t *sim, traffic_log_t *traffic);

// Copies up to `room` bytes of packed events, starting at `offset`, and returns the number of
// bytes. The last event may be incomplete, but only if all of `room` was used.
size_t store_read(event_store_t *store, uint64_t offset, uint8_t *into, size_t room);

const char *store_clip_path(event_store_t *store, uint32_t clip);

#endif
