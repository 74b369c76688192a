#include "frontends/firmware/sketch/string_list.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/command/command.h"

// The header of each allocation. The allocations are linked in a list, so that a leak checker sees
// them as still reachable.
typedef union allocation {
    union allocation *earlier;
    max_align_t alignment;
} allocation_t;

static allocation_t *newest_allocation;

void *allocate_permanent(size_t size) {
    allocation_t *allocation = calloc(1, sizeof *allocation + size);
    if (allocation == NULL) {
        exit(refuse_with("there is not enough memory to build the sketch"));
    }
    allocation->earlier = newest_allocation;
    newest_allocation = allocation;
    return allocation + 1;
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char first;
    const size_t size = (size_t)vsnprintf(&first, 1, format, arguments) + 1;
    va_end(arguments);
    char *string = allocate_permanent(size);
    va_start(arguments, format);
    vsnprintf(string, size, format, arguments);
    va_end(arguments);
    return string;
}

bool starts_with(const char *string, const char *start) {
    return strncmp(string, start, strlen(start)) == 0;
}

bool ends_with(const char *string, const char *end) {
    return strlen(string) >= strlen(end) && strcmp(string + strlen(string) - strlen(end), end) == 0;
}

void list_add(string_list_t *list, const char *string) {
    if (list->count + 2 > list->room) {
        list->room = 2 * list->room + 16;
        const char **items = allocate_permanent(list->room * sizeof *items);
        for (size_t i = 0; i < list->count; i++) {
            items[i] = list->items[i];
        }
        list->items = items;
    }
    list->items[list->count++] = string;
    list->items[list->count] = NULL;
}

void list_add_all(string_list_t *list, const string_list_t *more) {
    for (size_t i = 0; i < more->count; i++) {
        list_add(list, more->items[i]);
    }
}

bool list_has(const string_list_t *list, const char *string) {
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], string) == 0) {
            return true;
        }
    }
    return false;
}

void list_add_pieces(string_list_t *list, const char *string, const char *separators) {
    char *rest = NULL;
    char *copy = formatted("%s", string != NULL ? string : "");
    for (const char *piece = strtok_r(copy, separators, &rest); piece != NULL;
         piece = strtok_r(NULL, separators, &rest)) {
        list_add(list, piece);
    }
}
