// The feed that plays a stored input again, with the user's edits inserted.
//
// Every time counts as "not before". An inserted transfer takes its time on the bus, and delays
// what follows it only for as long as the bus stays busy. The next pause in the input absorbs the
// delay.
#include <stdlib.h>

#include "frontends/viewer/playback/event_player.h"

// A register pointer that an edit has moved, and that the firmware may still rely on.
typedef struct {
    uint32_t edit; // the number of that edit, or 0 if there is none
    uint8_t pointer;
} moved_pointer_t;

typedef struct {
    feed_t feed;
    evidence_t evidence;
    edit_list_t edits;
    // How many of the input's events, and of the edits, have been played.
    uint64_t events_played;
    size_t edits_played;
    moved_pointer_t moved[MAX_CHIPS];
    bool is_paused, has_ended, is_in_transfer;
    uint64_t free_ns;  // the time of the last event played
    uint64_t delay_ns; // how late the present transfer is
    event_player_t player;
} edited_feed_t;

static const edit_t *due_edit(const edited_feed_t *edited) {
    const edit_t *next = edited->edits.edits + edited->edits_played;
    return edited->edits_played < edited->edits.edit_count &&
                   next->after_events == edited->events_played
               ? next
               : NULL;
}

static void play_edit(edited_feed_t *edited, const edit_t *edit) {
    sim_t *sim = &edited->player.sim;
    const size_t chip_count = sim->board->chip_count;
    uint8_t pointers[MAX_CHIPS];
    for (size_t i = 0; i < chip_count; i++) {
        pointers[i] = sim->devices[i].chip.target.pointer;
    }
    edited->edits_played++;
    edit_play(edit, sim);
    for (size_t i = 0; i < chip_count && !edit->is_verbatim; i++) {
        if (edited->moved[i].edit == 0 && sim->devices[i].chip.target.pointer != pointers[i]) {
            edited->moved[i] = (moved_pointer_t){edit->number, pointers[i]};
        }
    }
    edited->free_ns = sim->now_ns;
    edited->is_in_transfer = false;
}

// A chip's pointer is put back only if the firmware's next transfer to that chip is a read, because
// a write sets the pointer anyway.
static void put_pointer_back(edited_feed_t *edited, const event_t *address) {
    sim_t *sim = &edited->player.sim;
    const int chip = board_chip_at(sim->board, address->byte.value >> 1);
    if (chip == NO_CHIP || edited->moved[chip].edit == 0) {
        return;
    }
    if (address->byte.value & 1 && !address->byte.repeated) {
        edit_set_pointer(edited->moved[chip].edit, sim, address->byte.value >> 1,
                         edited->moved[chip].pointer);
        edited->free_ns = sim->now_ns;
    }
    edited->moved[chip].edit = 0;
}

// Moves an event later if the bus is still busy at its time. All the events of a transfer move by
// the same amount. Returns that amount.
static uint64_t delay(const edited_feed_t *edited, event_t *event) {
    const uint64_t start_ns = event_start_ns(event);
    const bool goes_on =
        edited->is_in_transfer && (event->kind != EVENT_ADDRESS || event->byte.repeated);
    const uint64_t delay_ns =
        goes_on ? edited->delay_ns : edited->free_ns - min_u64(start_ns, edited->free_ns);
    delay_event(event, delay_ns);
    return delay_ns;
}

// Returns false if there is no event up to the limit.
static bool play_input_event(edited_feed_t *edited, uint64_t limit_ns) {
    event_t event;
    if (!player_peek(&edited->player, &event)) {
        edited->has_ended = true;
        return false;
    }
    if (event.kind == EVENT_ADDRESS) {
        put_pointer_back(edited, &event);
    }
    const uint64_t delay_ns = delay(edited, &event);
    if (event.time_ns > limit_ns) {
        return false;
    }
    player_skip(&edited->player);
    edited->events_played++;
    edited->delay_ns = delay_ns;
    edited->free_ns = event.time_ns;
    if (is_bus_event(event.kind)) {
        edited->is_in_transfer = event.kind != EVENT_STOP;
    }
    player_apply(&edited->player, &event);
    return true;
}

// An edit that begins by the limit is played whole.
static bool play(feed_t *feed, uint64_t limit_ns, problem_t *problem) {
    (void)problem;
    edited_feed_t *edited = (edited_feed_t *)feed;
    for (edited->is_paused = false; !edited->is_paused;) {
        const edit_t *edit = due_edit(edited);
        if (edit != NULL && edit->time_ns <= limit_ns) {
            play_edit(edited, edit);
        } else if (edit != NULL || !play_input_event(edited, limit_ns)) {
            break;
        }
    }
    return true;
}

static bool drives_sdb(const edit_t *edit) {
    const event_t *first = &edit->steps[0].event;
    return first->kind == EVENT_PIN && first->pin.pin == PIN_SDB;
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
    for (size_t i = 0; i < edits->edit_count; i++) {
        if (drives_sdb(&edits->edits[i])) {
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
