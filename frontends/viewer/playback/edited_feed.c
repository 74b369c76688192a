// The feed that plays a stored input again, with the user's edits inserted.
//
// Every time counts as "not before". An inserted transfer takes its time on the bus, and delays
// what follows it only for as long as the bus stays busy. The next pause in the input absorbs the
// delay.
#include <stdlib.h>

#include "frontends/viewer/playback/event_player.h"

typedef struct {
    feed_t feed;
    evidence_t evidence;
    edit_list_t edits;
    edit_place_t place; // how far the input and the edits have been played
    bool is_paused, has_ended, is_in_transfer;
    uint64_t free_ns;  // the time of the last event played
    uint64_t delay_ns; // how late the present transfer is
    event_player_t player;
} edited_feed_t;

static bool is_edit_next(const edited_feed_t *edited) {
    return edited->place.edit_events < edited->edits.count &&
           edited->edits.events[edited->place.edit_events].after_events ==
               edited->place.input_events;
}

// Moves an event later if the bus is still busy at its time. All the events of a transfer move by
// the same amount. Returns that amount.
static uint64_t delay(const edited_feed_t *edited, event_t *event) {
    const uint64_t start_ns = event_start_ns(event);
    const bool goes_on =
        edited->is_in_transfer && (event->kind != EVENT_ADDRESS || event->byte.repeated);
    const uint64_t delay_ns =
        goes_on ? edited->delay_ns : edited->free_ns - min_u64(start_ns, edited->free_ns);
    event->time_ns += delay_ns;
    if (event->kind == EVENT_ADDRESS) {
        event->byte.start_ns += delay_ns;
    }
    return delay_ns;
}

static bool play(feed_t *feed, uint64_t limit_ns, problem_t *problem) {
    (void)problem;
    edited_feed_t *edited = (edited_feed_t *)feed;
    for (edited->is_paused = false; !edited->is_paused;) {
        const bool is_edit = is_edit_next(edited);
        event_t event;
        if (is_edit) {
            event = edited->edits.events[edited->place.edit_events].event;
        } else if (!player_peek(&edited->player, &event)) {
            edited->has_ended = true;
            break;
        }
        const uint64_t delay_ns = delay(edited, &event);
        if (event.time_ns > limit_ns) {
            break;
        }
        if (is_edit) {
            edited->place.edit_events++;
        } else {
            edited->place.input_events++;
            player_skip(&edited->player);
        }
        edited->delay_ns = delay_ns;
        edited->free_ns = event.time_ns;
        if (is_bus_event(event.kind)) {
            edited->is_in_transfer = event.kind != EVENT_STOP;
        }
        player_apply(&edited->player, &event);
    }
    return true;
}

static void pause_playing(feed_t *feed) {
    ((edited_feed_t *)feed)->is_paused = true;
}

static bool has_ended(const feed_t *feed) {
    return ((const edited_feed_t *)feed)->has_ended;
}

static evidence_t evidence(const feed_t *feed) {
    evidence_t found = ((const edited_feed_t *)feed)->evidence;
    found.cut_short = !has_ended(feed);
    return found;
}

static void close_feed(feed_t *feed) {
    edited_feed_t *edited = (edited_feed_t *)feed;
    player_release(&edited->player);
    store_close(edited->player.store);
    edit_list_free(&edited->edits);
    free(edited);
}

feed_t *open_edited_feed(event_store_t *original, const edit_list_t *edits, problem_t *problem) {
    edited_feed_t *edited = calloc(1, sizeof *edited);
    if (edited == NULL || !edit_list_until(edits, edits->edit_count, &edited->edits)) {
        free(edited);
        problem_set(problem, "is31sim: out of memory");
        return NULL;
    }
    player_restore(&edited->player, store_share(original), 0, NULL);
    edited->evidence = session_evidence(store_session(original));
    for (const inserted_event_t *one = edits->events; one < edits->events + edits->count; one++) {
        if (one->event.kind == EVENT_PIN && one->event.pin.pin == PIN_SDB) {
            edited->evidence.input.sdb = BASIS_RECORDED;
        }
    }
    edited->feed = (feed_t){&edited->player.sim,
                            store_session(original),
                            false,
                            play,
                            pause_playing,
                            has_ended,
                            evidence,
                            close_feed};
    return &edited->feed;
}
