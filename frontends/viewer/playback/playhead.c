#include "frontends/viewer/playback/playhead.h"

#include <stdlib.h>

static void restore(playhead_t *head, event_store_t *store, size_t checkpoint) {
    player_restore(&head->player, store, checkpoint, &head->traffic);
    traffic_log_follow(&head->traffic, &head->player.sim, &head->listeners);
}

playhead_t *playhead_new(event_store_t *store) {
    playhead_t *head = calloc(1, sizeof *head);
    if (head == NULL || (head->traffic.diagnosis = diagnosis_new(true, NULL)) == NULL) {
        free(head);
        return NULL;
    }
    restore(head, store, 0);
    return head;
}

void playhead_free(playhead_t *head) {
    if (head != NULL) {
        player_release(&head->player);
        free(head->traffic.diagnosis);
        free(head);
    }
}

// On a short seek forwards, replaying the events is no slower than restoring a checkpoint. So a
// checkpoint is restored only if that skips at least one whole interval between checkpoints.
void playhead_seek(playhead_t *head, uint64_t time_ns) {
    event_player_t *player = &head->player;
    const size_t checkpoint = store_checkpoint_at(player->store, time_ns);
    if (time_ns < player->sim.now_ns ||
        checkpoint > store_checkpoint_at(player->store, player->sim.now_ns) + 1) {
        restore(head, player->store, checkpoint);
    }
    for (event_t event; player_play(player, time_ns, &event);) {
    }
    store_note_played(player->store, player->place.offset);
    commentator_catch_up(&head->listeners.commentator, &player->sim, time_ns);
    sim_advance_to(&player->sim, time_ns);
    sim_catch_up(&player->sim);
}

void playhead_next_transfer(playhead_t *head) {
    for (event_t event; player_play(&head->player, NEVER, &event) && event.kind != EVENT_STOP;) {
    }
    playhead_seek(head, head->player.sim.now_ns);
}

void playhead_finish_transfers(playhead_t *head) {
    event_player_t *player = &head->player;
    for (event_t next;
         player_peek(player, &next) &&
         (head->traffic.is_in_transfer ||
          (is_edit_line(next.line) && event_start_ns(&next) <= player->sim.now_ns));) {
        playhead_seek(head, next.time_ns);
    }
}

void playhead_previous_transfer(playhead_t *head) {
    const uint64_t *stop_ns = head->traffic.stop_ns;
    playhead_seek(head, stop_ns[0] == head->player.sim.now_ns ? stop_ns[1] : stop_ns[0]);
}

typedef struct {
    entry_t *entries;
    size_t count, most;
} entry_list_t;

static void collect_entry(void *context, const entry_t *entry) {
    entry_list_t *list = context;
    if (list->count < list->most) {
        list->entries[list->count++] = *entry;
    }
}

// The chips are taken from one of their events to the next, and not straight to the next transfer,
// so that the search stops as soon as it has enough.
size_t playhead_look_ahead(const playhead_t *head, event_player_t *scout, entry_t *entries,
                           size_t most) {
    enum { MOST_STEPS = 20000 }; // An input may go on for long with nothing to list.
    entry_list_t list = {entries, 0, most};
    commentary_t commentary = head->traffic.commentary;
    commentator_t commentator = {&commentary, collect_entry, .context = &list};
    player_copy(scout, &head->player);
    commentator_follow(&commentator, &scout->sim);
    for (unsigned step = 0; step < MOST_STEPS && list.count < most; step++) {
        event_t event;
        const uint64_t due_ns = commentary.watch.due_ns;
        if (player_play(scout, due_ns, &event)) {
            continue;
        }
        if (due_ns == NEVER) {
            commentator_end(&commentator);
            break;
        }
        commentator_catch_up(&commentator, &scout->sim, due_ns);
    }
    scout->sim.listeners = NULL;
    return list.count;
}
