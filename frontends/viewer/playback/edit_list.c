#include "frontends/viewer/playback/edit_list.h"

#include <stdlib.h>
#include <string.h>

static bool append_copy(edit_list_t *list, const edit_t *edit) {
    const size_t size = edit->step_count * sizeof *edit->steps;
    edit_step_t *steps = malloc(size);
    if (steps == NULL) {
        edit_list_free(list);
        return false;
    }
    list->edits[list->edit_count] = *edit;
    list->edits[list->edit_count++].steps = memcpy(steps, edit->steps, size);
    return true;
}

// The result has room for one more edit.
bool edit_list_until(const edit_list_t *list, uint32_t number, edit_list_t *result) {
    *result = (edit_list_t){0, calloc((size_t)list->edit_count + 1, sizeof *list->edits)};
    for (size_t i = 0; result->edits != NULL && i < list->edit_count; i++) {
        if (list->edits[i].number <= number && !append_copy(result, &list->edits[i])) {
            return false;
        }
    }
    return result->edits != NULL;
}

static bool is_played_after(const edit_t *edit, const edit_t *other) {
    return edit->after_events != other->after_events ? edit->after_events > other->after_events
                                                     : edit->time_ns > other->time_ns;
}

bool edit_list_with(const edit_list_t *list, const edit_t *edit, edit_list_t *result) {
    if (!edit_list_until(list, list->edit_count, result) || !append_copy(result, edit)) {
        return false;
    }
    size_t place = result->edit_count - 1;
    const edit_t copy = result->edits[place];
    for (; place > 0 && is_played_after(&result->edits[place - 1], edit); place--) {
        result->edits[place] = result->edits[place - 1];
    }
    result->edits[place] = copy;
    return true;
}

const edit_t *edit_list_newest(const edit_list_t *list) {
    const edit_t *edit = list->edits;
    while (edit->number != list->edit_count) {
        edit++;
    }
    return edit;
}

void edit_list_free(edit_list_t *list) {
    for (size_t i = 0; i < list->edit_count; i++) {
        free(list->edits[i].steps);
    }
    free(list->edits);
    *list = (edit_list_t){0};
}
