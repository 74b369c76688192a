#include "boards/qmk/languages/name_list.h"

#include <stdlib.h>
#include <string.h>

bool name_list_add(name_list_t *list, const char *name) {
    if (list->count == list->room) {
        const size_t room = 2 * list->room + 16;
        char **longer = (char **)realloc((void *)list->items, room * sizeof *longer);
        if (longer == NULL) {
            return false;
        }
        list->items = longer;
        list->room = room;
    }
    char *copy = strdup(name);
    if (copy != NULL) {
        list->items[list->count++] = copy;
    }
    return copy != NULL;
}

static int compare_names(const void *first, const void *second) {
    return strcmp(*(char *const *)first, *(char *const *)second);
}

void name_list_sort(name_list_t *list) {
    if (list->count > 1) {
        qsort((void *)list->items, list->count, sizeof list->items[0], compare_names);
    }
}

void name_list_free(name_list_t *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free((void *)list->items);
    *list = (name_list_t){0};
}
