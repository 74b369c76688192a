// Reads an input once and stores it, so that the viewer can seek quickly to any moment.
//
// The store holds all the input's events in packed form, and a checkpoint at regular intervals. A
// checkpoint is a copy of the simulation and of its traffic log. To seek, the playhead restores the
// last checkpoint before the wanted time, and replays the events from there. The store also
// keeps the lanes of the time axis for the whole input, at a resolution that fits its length.
//
// The start of a file is read when the store is opened. The rest is read by a background thread, so
// that a slow pipe cannot freeze the window. A browser has no such thread, so there the caller
// reads one part at a time.
#ifndef FRONTENDS_VIEWER_PLAYBACK_EVENT_STORE_H
#define FRONTENDS_VIEWER_PLAYBACK_EVENT_STORE_H

#include "frontends/viewer/playback/feed.h"
#include "frontends/viewer/playback/lane_set.h"
#include "frontends/viewer/playback/traffic_log.h"
#include "sim/packing.h"

enum { LISTED_FINDINGS = 64 };

// How much of the input has been read, and what has been found in it so far.
typedef struct {
    bool ended, failed;
    problem_t problem;
    uint64_t end_ns; // the time of the last event that has been read
    uint64_t last_transfer_ns;
    uint64_t length_ns; // end_ns, plus some time for effects that continue after the input ends
    evidence_t evidence;
    size_t finding_count;
    finding_t findings[LISTED_FINDINGS];
} reading_progress_t;

// Opens a store for a feed, and takes ownership of the feed. Returns null if `feed` is null, or if
// the start of a file has an error. To read the rest of the input, call store_read_in_background
// once, or store_read_part repeatedly.
event_store_t *store_open(feed_t *feed, problem_t *problem);

// store_share adds an owner to a store, and returns the store. Each owner calls store_close.
event_store_t *store_share(event_store_t *store);
void store_close(event_store_t *store);

bool store_read_in_background(event_store_t *store, problem_t *problem);

// Reads the input up to the next checkpoint. Returns false when there is nothing more to read.
bool store_read_part(event_store_t *store);

// These return facts that are fixed when the store is opened, so they are safe in any thread.
const session_t *store_session(const event_store_t *store);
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

// Tells the store how far the playhead has got, as an offset in the packed events.
void store_note_played(event_store_t *store, uint64_t offset);

// Where a checkpoint is in the input.
typedef struct {
    uint64_t time_ns;
    packed_position_t place;
    uint32_t clip; // the number of the sound that is playing, if any
} bookmark_t;

// Returns the number of the last checkpoint at or before a time. Checkpoint 0 is at time 0.
size_t store_checkpoint_at(event_store_t *store, uint64_t time_ns);

// Copies a checkpoint into `sim`, and into `traffic` unless that is null. The sim's listeners and
// audio clip are then the store's own, and the caller must replace them.
bookmark_t store_restore(event_store_t *store, size_t checkpoint, sim_t *sim,
                         traffic_log_t *traffic);

// store_copy_lanes fills in a set, for its own window and chips, from the lanes of the whole input.
// It returns the time that those reach. They are no finer than store_lane_resolution_ns.
uint64_t store_copy_lanes(event_store_t *store, lane_set_t *set);
uint64_t store_lane_resolution_ns(event_store_t *store);

// Copies up to `room` bytes of packed events, starting at `offset`, and returns the number of
// bytes. The last event may be incomplete, but only if all of `room` was used.
size_t store_read(event_store_t *store, uint64_t offset, uint8_t *into, size_t room);

const char *store_clip_path(event_store_t *store, uint32_t clip);

#endif
