// A growable list of names or paths. The list owns its strings, and a zeroed struct is an empty
// list.
#ifndef BOARDS_QMK_LANGUAGES_NAME_LIST_H
#define BOARDS_QMK_LANGUAGES_NAME_LIST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t count, room;
    char **items;
} name_list_t;

// Adds a copy of the name. Returns false if memory ran out.
bool name_list_add(name_list_t *list, const char *name);

void name_list_sort(name_list_t *list);
void name_list_free(name_list_t *list);

#endif
