#include "frontends/viewer/playback/event_player.h"

#include <string.h>

#include "traces/sound/audio.h"

void player_release(event_player_t *player) {
    if (player->audio != NULL) {
        audio_close(player->audio);
        player->audio = NULL;
    }
}

// A failure is not reported. The store has already played this file, so it can fail only if it has
// been removed since. The clip is then silent.
static const audio_clip_t *open_own_clip(void *context, uint32_t clip) {
    event_player_t *player = context;
    if (player->clip != clip) {
        player_release(player);
    }
    player->clip = clip;
    if (player->audio == NULL) {
        const char *cause;
        player->audio = audio_open(store_clip_path(player->store, clip), &cause);
    }
    return player->audio;
}

// Finishes a jump to a copied sim, whose pointers are still those of the sim that it was copied
// from.
static void take_over_sim(event_player_t *player, uint32_t clip) {
    player->start = player->end = 0;
    player->sim.listeners = NULL;
    player->sim.audio = player->sim.audio != NULL ? open_own_clip(player, clip) : NULL;
}

void player_restore(event_player_t *player, event_store_t *store, size_t checkpoint,
                    traffic_log_t *traffic) {
    const bookmark_t bookmark = store_restore(store, checkpoint, &player->sim, traffic);
    player->store = store;
    player->place = bookmark.place;
    take_over_sim(player, bookmark.clip);
}

void player_copy(event_player_t *player, const event_player_t *other) {
    memcpy(&player->sim, &other->sim, sim_size(other->sim.board));
    player->store = other->store;
    player->place = other->place;
    take_over_sim(player, other->clip);
}

bool player_peek(event_player_t *player, event_t *event) {
    if (player->end - player->start < MAX_PACKED_SIZE) {
        player->start = 0;
        player->end =
            store_read(player->store, player->place.offset, player->bytes, sizeof player->bytes);
    }
    player->after_next = player->place;
    return player->end > 0 &&
           unpack_event(&player->after_next, player->bytes + player->start, event) > 0;
}

void player_skip(event_player_t *player) {
    player->start += (size_t)(player->after_next.offset - player->place.offset);
    player->place = player->after_next;
}

void player_apply(event_player_t *player, const event_t *event) {
    sim_apply_with_audio(&player->sim, event, open_own_clip, player);
}

bool player_play(event_player_t *player, uint64_t limit_ns, event_t *event) {
    if (!player_peek(player, event) || event->time_ns > limit_ns) {
        return false;
    }
    player_skip(player);
    player_apply(player, event);
    return true;
}
