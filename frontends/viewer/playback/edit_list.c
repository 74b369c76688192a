#include "frontends/viewer/playback/edit_list.h"

#include <stdlib.h>

static bool allocate(edit_list_t *list, uint32_t edit_count, size_t room) {
    *list = (edit_list_t){edit_count, 0, calloc(room + 1, sizeof *list->events)};
    return list->events != NULL;
}

bool edit_list_with(const edit_list_t *list, edit_place_t place, const event_t *events,
                    size_t count, edit_list_t *result) {
    if (!allocate(result, list->edit_count + 1, list->count + count)) {
        return false;
    }
    for (size_t i = 0; i < place.edit_events; i++) {
        result->events[result->count++] = list->events[i];
    }
    for (size_t i = 0; i < count; i++) {
        result->events[result->count] = (inserted_event_t){place.input_events, events[i]};
        result->events[result->count++].event.line =
            line_of_edit(result->edit_count, events[i].line);
    }
    for (size_t i = place.edit_events; i < list->count; i++) {
        result->events[result->count++] = list->events[i];
    }
    return true;
}

bool edit_list_until(const edit_list_t *list, uint32_t edit_count, edit_list_t *result) {
    if (!allocate(result, edit_count, list->count)) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (edit_of_line(list->events[i].event.line) <= edit_count) {
            result->events[result->count++] = list->events[i];
        }
    }
    return true;
}

uint64_t edit_list_newest_ns(const edit_list_t *list) {
    const inserted_event_t *first = list->events;
    while (edit_of_line(first->event.line) != list->edit_count) {
        first++;
    }
    return event_start_ns(&first->event);
}

void edit_list_free(edit_list_t *list) {
    free(list->events);
    *list = (edit_list_t){0};
}
