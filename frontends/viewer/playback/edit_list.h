// The user's edits, in the order in which they are played.
#ifndef FRONTENDS_VIEWER_PLAYBACK_EDIT_LIST_H
#define FRONTENDS_VIEWER_PLAYBACK_EDIT_LIST_H

#include "frontends/viewer/playback/edit.h"

// A zeroed list is empty. The edits have the numbers from 1 to `edit_count`.
typedef struct {
    uint32_t edit_count;
    edit_t *edits;
} edit_list_t;

// These make `result` a new list, and leave `list` as it is. They return false if memory runs out.
// edit_list_with adds a copy of one edit, and edit_list_until keeps only those up to a number.
bool edit_list_with(const edit_list_t *list, const edit_t *edit, edit_list_t *result);
bool edit_list_until(const edit_list_t *list, uint32_t number, edit_list_t *result);

// Returns the edit that the user made last. There must be one.
const edit_t *edit_list_newest(const edit_list_t *list);

void edit_list_free(edit_list_t *list);

#endif
