// Plays the events of a store into a sim of its own, starting at any checkpoint. The playhead has
// one. Others look at another time without moving the playhead: to draw the time axis, to search,
// to save, and to play the input again with the user's edits.
#ifndef FRONTENDS_VIEWER_PLAYBACK_EVENT_PLAYER_H
#define FRONTENDS_VIEWER_PLAYBACK_EVENT_PLAYER_H

#include "frontends/viewer/playback/event_store.h"

// To start, zero this struct and call player_restore.
typedef struct {
    event_store_t *store;
    packed_position_t place;      // the position of the next event
    packed_position_t after_next; // the position after the event that player_peek returned
    size_t start, end;            // the range of `bytes` that has not been played yet
    uint8_t bytes[1 << 16];
    // The player's own copy of the sound, because threads cannot share a clip.
    audio_clip_t *audio;
    uint32_t clip;
    sim_t sim;
} event_player_t;

// Goes to a checkpoint of a store. This removes the sim's listeners. If `traffic` is not null, it
// is restored too.
void player_restore(event_player_t *player, event_store_t *store, size_t checkpoint,
                    traffic_log_t *traffic);

// Goes to the state that another player is in, with no listeners.
void player_copy(event_player_t *player, const event_player_t *other);

// Reads the next event without moving past it. Returns false if the store has no more.
bool player_peek(event_player_t *player, event_t *event);
// Moves past the event that player_peek returned, without playing it.
void player_skip(event_player_t *player);
// Applies an event to the player's sim, and starts its sound if it has one.
void player_apply(event_player_t *player, const event_t *event);

// Plays the next event. Returns false, and plays nothing, if there is none at or before `limit_ns`.
bool player_play(event_player_t *player, uint64_t limit_ns, event_t *event);

// Closes the player's sound. Call it before freeing the player, or giving it another input.
void player_release(event_player_t *player);

#endif
