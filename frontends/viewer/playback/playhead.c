#include "frontends/viewer/playback/playhead.h"

#include <stdlib.h>

#include "traces/sound/audio.h"

static const audio_clip_t *open_own_clip(void *context, uint32_t clip) {
    playhead_t *head = context;
    if (head->audio != NULL && head->clip != clip) {
        audio_close(head->audio);
        head->audio = NULL;
    }
    // A failure is not reported. The store has already played this file, so it can fail only if it
    // has been removed since. The clip is then silent.
    const char *cause;
    head->clip = clip;
    return head->audio != NULL
               ? head->audio
               : (head->audio = audio_open(store_clip_path(head->store, clip), &cause));
}

// Checkpoints hold the input as it was recorded, without the effect settings that the user has
// changed in the Effects panel. After such a change, a seek goes back this many checkpoints further
// than usual (about a million events), in order to replay the writes that started the effect. If
// the effect started even earlier, it is restarted at that checkpoint.
enum { TUNED_LEAD = 16 };

static void restore(playhead_t *head, uint64_t time_ns, bool always) {
    const size_t lead = head->tuning.is_tuned ? TUNED_LEAD : 0;
    if (store_restore(head->store, time_ns, lead, always, &head->place, &head->sim,
                      &head->traffic)) {
        head->start = head->end = 0;
        traffic_log_follow(&head->traffic, &head->sim, &head->listeners);
        head->sim.audio = head->sim.audio != NULL ? open_own_clip(head, head->traffic.clip) : NULL;
        tuning_write_to_chips(&head->tuning, &head->sim);
    }
}

playhead_t *playhead_new(event_store_t *store) {
    playhead_t *head = calloc(1, sizeof *head);
    if (head == NULL || (head->traffic.diagnosis = diagnosis_new(true, NULL)) == NULL) {
        free(head);
        return NULL;
    }
    head->store = store;
    head->sim.board = store_board(store);
    restore(head, 0, true);
    return head;
}

void playhead_free(playhead_t *head) {
    if (head == NULL) {
        return;
    }
    if (head->audio != NULL) {
        audio_close(head->audio);
    }
    free(head->traffic.diagnosis);
    free(head);
}

// Plays the next event. Returns false, and plays nothing, if there is none at or before `limit_ns`.
static bool play_event(playhead_t *head, uint64_t limit_ns, event_t *event) {
    if (head->end - head->start < MAX_PACKED_SIZE) {
        head->start = 0;
        head->end = store_read(head->store, head->place.offset, head->events, sizeof head->events);
    }
    packed_position_t after = head->place;
    const size_t size = head->end > 0 ? unpack_event(&after, head->events + head->start, event) : 0;
    if (size == 0 || event->time_ns > limit_ns) {
        return false;
    }
    head->start += size;
    head->place = after;
    if (head->tuning.is_tuned) {
        tuning_change_event(&head->tuning, &head->sim, event);
    }
    sim_apply_with_audio(&head->sim, event, open_own_clip, head);
    if (head->tuning.is_tuned && event->kind != EVENT_WRITE) {
        tuning_write_to_chips(&head->tuning, &head->sim);
    }
    return true;
}

void playhead_seek(playhead_t *head, uint64_t time_ns) {
    restore(head, time_ns, time_ns < head->sim.now_ns);
    for (event_t event; play_event(head, time_ns, &event);) {
    }
    sim_advance_to(&head->sim, time_ns);
    sim_catch_up(&head->sim);
}

void playhead_tune(playhead_t *head, const tuning_t *tuning) {
    const uint64_t now_ns = head->sim.now_ns;
    head->tuning = *tuning;
    restore(head, now_ns, true);
    playhead_seek(head, now_ns);
}

void playhead_next_transfer(playhead_t *head) {
    for (event_t event; play_event(head, NEVER, &event) && event.kind != EVENT_STOP;) {
    }
    playhead_seek(head, head->sim.now_ns);
}

void playhead_previous_transfer(playhead_t *head) {
    const uint64_t *stop_ns = head->traffic.stop_ns;
    playhead_seek(head, stop_ns[0] == head->sim.now_ns ? stop_ns[1] : stop_ns[0]);
}
