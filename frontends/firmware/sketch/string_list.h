// Strings and lists of strings for the sketch builder. They are never freed, because the builder
// runs briefly and then replaces itself with the sketch. If memory runs out, the program exits with
// status 2.
#ifndef FRONTENDS_FIRMWARE_SKETCH_STRING_LIST_H
#define FRONTENDS_FIRMWARE_SKETCH_STRING_LIST_H

#include <stdbool.h>
#include <stddef.h>

// A growable list of strings, which is empty when zeroed. If it has any items, a null pointer
// follows the last one, as in argv.
typedef struct {
    size_t count, room;
    const char **items;
} string_list_t;

// Allocates zeroed memory that is never freed.
void *allocate_permanent(size_t size) __attribute__((returns_nonnull));

char *formatted(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
bool starts_with(const char *string, const char *start);
bool ends_with(const char *string, const char *end);

void list_add(string_list_t *list, const char *string);
void list_add_all(string_list_t *list, const string_list_t *more);
bool list_has(const string_list_t *list, const char *string);

// Splits `string` at any of the characters in `separators`, and adds the non-empty pieces to the
// list. A null string adds nothing.
void list_add_pieces(string_list_t *list, const char *string, const char *separators);

#endif
