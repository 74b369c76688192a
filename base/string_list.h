// A growable list of strings. The list owns its strings, and a zeroed struct is an empty list. If
// it has any items, a null pointer follows the last one, as in argv.
#ifndef BASE_STRING_LIST_H
#define BASE_STRING_LIST_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t count, room;
    char **items;
} string_list_t;

// Adds a copy of the string. Returns false if memory ran out.
bool string_list_add(string_list_t *list, const char *string);

bool string_list_has(const string_list_t *list, const char *string);
void string_list_sort(string_list_t *list);
void string_list_free(string_list_t *list);

// Returns the sorted names of a folder's entries, except those that begin with a dot. The caller
// frees the list.
string_list_t folder_entries(const char *folder);

#endif
