#include "base/string_list.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

bool string_list_add(string_list_t *list, const char *string) {
    if (list->count + 1 >= list->room) {
        const size_t room = 2 * list->room + 16;
        char **longer = (char **)realloc((void *)list->items, room * sizeof *longer);
        if (longer == NULL) {
            return false;
        }
        list->items = longer;
        list->room = room;
    }
    char *copy = strdup(string);
    if (copy != NULL) {
        list->items[list->count++] = copy;
    }
    list->items[list->count] = NULL;
    return copy != NULL;
}

bool string_list_has(const string_list_t *list, const char *string) {
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], string) == 0) {
            return true;
        }
    }
    return false;
}

static int compare_strings(const void *first, const void *second) {
    return strcmp(*(char *const *)first, *(char *const *)second);
}

void string_list_sort(string_list_t *list) {
    if (list->count > 1) {
        qsort((void *)list->items, list->count, sizeof list->items[0], compare_strings);
    }
}

void string_list_free(string_list_t *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free((void *)list->items);
    *list = (string_list_t){0};
}

string_list_t folder_entries(const char *folder) {
    string_list_t names = {0};
    DIR *listing = opendir(folder);
    if (listing == NULL) {
        return names;
    }
    for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
        if (entry->d_name[0] != '.') {
            string_list_add(&names, entry->d_name);
        }
    }
    closedir(listing);
    string_list_sort(&names);
    return names;
}
