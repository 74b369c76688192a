// Strings and lists of them. The builder runs once and then gives way to the sketch, so they all
// last until it ends. If memory runs out, it exits with status 2.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_STRING_LIST_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_STRING_LIST_H

#include <stdbool.h>
#include <stddef.h>

// Zeroed, it is empty. Once it has items, a null follows the last, as in an argv.
typedef struct {
    size_t count, room;
    const char **items;
} string_list_t;

// The memory is zeroed.
void *allocate_for_good(size_t size) __attribute__((returns_nonnull));

char *formatted(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
bool starts_with(const char *string, const char *start);
bool ends_with(const char *string, const char *end);

void list_add(string_list_t *list, const char *string);
void list_add_all(string_list_t *list, const string_list_t *more);
bool list_has(const string_list_t *list, const char *string);

// Adds the pieces between any of the `separators`, but for empty ones. A null string has none.
void list_add_pieces(string_list_t *list, const char *string, const char *separators);

#endif
