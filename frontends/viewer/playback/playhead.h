// The playhead holds the simulation at the moment that the viewer shows. It can seek forwards and
// backwards through the input in an event store.
#ifndef FRONTENDS_VIEWER_PLAYBACK_PLAYHEAD_H
#define FRONTENDS_VIEWER_PLAYBACK_PLAYHEAD_H

#include "frontends/viewer/playback/event_player.h"

typedef struct {
    traffic_listeners_t listeners;
    traffic_log_t traffic;
    event_player_t player;
} playhead_t;

// Returns a playhead at time 0, or null if memory runs out. The store must outlive the playhead.
playhead_t *playhead_new(event_store_t *store);
void playhead_free(playhead_t *head);

// `time_ns` must not be later than the last event that the store has read, unless the store has
// reached the end of the input.
void playhead_seek(playhead_t *head, uint64_t time_ns);

// These seek to the end of the next transfer, or to the end of the previous one.
void playhead_next_transfer(playhead_t *head);
void playhead_previous_transfer(playhead_t *head);

// Seeks to the end of the transfer that is under way, if there is one, and of any edits that follow
// without a pause.
void playhead_finish_transfers(playhead_t *head);

// Fills in the next entries after the playhead, by playing on with `scout`. Returns how many there
// are, up to `most`.
size_t playhead_look_ahead(const playhead_t *head, event_player_t *scout, entry_t *entries,
                           size_t most);

#endif
