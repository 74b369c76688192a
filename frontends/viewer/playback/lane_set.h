// The lanes that can be recorded for any length of time, and the code that records them from a sim:
// the messages on the bus, the chips' events, and each chip's pins and activities. The lanes that
// need a close look, such as SCL, are in close_up.h.
#ifndef FRONTENDS_VIEWER_PLAYBACK_LANE_SET_H
#define FRONTENDS_VIEWER_PLAYBACK_LANE_SET_H

#include "frontends/viewer/playback/lane.h"
#include "sim/decode/chip_watch.h"
#include "sim/decode/transcript.h"

// The shades of a message's box.
enum { SHADE_WRITE, SHADE_READ, SHADE_IGNORED, SHADE_EDIT };

typedef struct {
    lane_t sdb, intb;
    lane_t scan; // dense while the chip scans its rows
    // A box for each phase. `number` of `total` loops are done, unless `total` is 0.
    lane_t activities[MAX_ACTIVITIES];
} chip_lanes_t;

typedef struct {
    lane_window_t window;
    lane_t messages; // a box for each message; its `text` is null unless labels were made
    lane_t events;   // a mark for each event of any chip; its `shade` is the chip_event_kind_t
    // `chips` has the lanes of this range of the board's chips.
    size_t first_chip, chip_count;
    chip_lanes_t chips[];
} lane_set_t;

// Returns an empty set, or null if memory runs out. The caller frees it.
lane_set_t *lane_set_new(size_t chip_count);

// Fills in `set`, for its own window and chips, from a set that has those chips. The two may be the
// same set.
void lane_set_copy(lane_set_t *set, const lane_set_t *source);

void lane_set_clear(lane_set_t *set);

// Storage for the decoded texts of messages and events.
enum { MAX_LABELS = 1024, LABEL_SIZE = 256 };
typedef struct {
    size_t count;
    char texts[MAX_LABELS][LABEL_SIZE];
} label_store_t;

// To start, zero this struct and set its first three members.
typedef struct {
    lane_set_t *set;
    label_store_t *labels; // If this is null, events get only their titles.
    bool labels_messages;  // Decoding every message is worth its time only in a close view.

    chip_watch_t watch;
    transcript_t transcript;
    bool is_in_message, has_several_chips;
    lane_span_t message;
    char message_text[LABEL_SIZE];
} lane_recorder_t;

// Call the first two from a listener, and the third before advancing the sim with no event.
void recorder_before(lane_recorder_t *recorder, const sim_t *sim, const event_t *event);
void recorder_after(lane_recorder_t *recorder, const sim_t *sim, const event_t *event,
                    const effect_t *effect);
void recorder_until(lane_recorder_t *recorder, const sim_t *sim, uint64_t time_ns);

// Adds the message that is in progress, as if it ended at `time_ns`.
void recorder_end_message(lane_recorder_t *recorder, uint64_t time_ns);

#endif
