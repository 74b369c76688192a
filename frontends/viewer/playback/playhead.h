// The playhead holds the simulation at the moment that the viewer shows. It can seek forwards and
// backwards through the input in an event store.
#ifndef FRONTENDS_VIEWER_PLAYBACK_PLAYHEAD_H
#define FRONTENDS_VIEWER_PLAYBACK_PLAYHEAD_H

#include "frontends/viewer/playback/event_store.h"
#include "frontends/viewer/playback/tuning.h"

typedef struct {
    event_store_t *store;
    packed_position_t place;
    // the playhead's own copy of the sound, because threads cannot share a clip
    audio_clip_t *audio;
    uint32_t clip;
    size_t start, end; // the range of bytes in `events` that has not been played yet
    uint8_t events[1 << 16];
    tuning_t tuning;
    traffic_listeners_t listeners;
    traffic_log_t traffic;
    sim_t sim;
} playhead_t;

// Returns a playhead at time 0, or null if memory runs out. The store must outlive the playhead.
playhead_t *playhead_new(event_store_t *store);
void playhead_free(playhead_t *head);

// `time_ns` must not be later than the last event that the store has read, unless the store has
// reached the end of the input.
void playhead_seek(playhead_t *head, uint64_t time_ns);

// Applies the effect settings that the user has changed in the Effects panel, and replays the input
// up to the present moment with them.
void playhead_tune(playhead_t *head, const tuning_t *tuning);

// These seek to the end of the next transfer, or to the end of the previous one.
void playhead_next_transfer(playhead_t *head);
void playhead_previous_transfer(playhead_t *head);

#endif
