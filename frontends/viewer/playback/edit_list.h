// The user's edits, as events to be inserted into the input. The `line` of each event says which
// edit it belongs to (see edit_of_line in sim/origin.h).
#ifndef FRONTENDS_VIEWER_PLAYBACK_EDIT_LIST_H
#define FRONTENDS_VIEWER_PLAYBACK_EDIT_LIST_H

#include <stddef.h>

#include "sim/origin.h"

typedef struct {
    uint64_t after_events; // how many of the input's own events come before this one
    // The event, at the time that the user chose. It is played later if the bus is still busy then.
    event_t event;
} inserted_event_t;

// The events are in the order in which they are played. A zeroed list is empty.
typedef struct {
    uint32_t edit_count;
    size_t count;
    inserted_event_t *events;
} edit_list_t;

// A place between two events of the edited run: how many of each kind come before it.
typedef struct {
    uint64_t input_events;
    size_t edit_events;
} edit_place_t;

// These make `result` a new list, and leave `list` as it is. They return false if memory runs out.
// edit_list_with adds one edit, and edit_list_until keeps only the first `edit_count` edits.
bool edit_list_with(const edit_list_t *list, edit_place_t place, const event_t *events,
                    size_t count, edit_list_t *result);
bool edit_list_until(const edit_list_t *list, uint32_t edit_count, edit_list_t *result);

// Returns the time that the user chose for the start of the newest edit. There must be one.
uint64_t edit_list_newest_ns(const edit_list_t *list);

void edit_list_free(edit_list_t *list);

// Returns when an event begins. For an address, that is the time of its START.
static inline uint64_t event_start_ns(const event_t *event) {
    return event->kind == EVENT_ADDRESS ? event->byte.start_ns : event->time_ns;
}

#endif
