// Makes strings and lists of strings for the sketch builder. They are never freed, because the
// builder runs briefly and then replaces itself with the sketch. If memory runs out, the program
// exits with status 2.
#ifndef FRONTENDS_FIRMWARE_SKETCH_STRINGS_H
#define FRONTENDS_FIRMWARE_SKETCH_STRINGS_H

#include "base/string_list.h"
#include "base/text.h"

// Allocates zeroed memory that is never freed.
void *allocate_permanent(size_t size) __attribute__((returns_nonnull));

char *formatted(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

void list_add(string_list_t *list, const char *string);
void list_add_all(string_list_t *list, const string_list_t *more);

// Splits `string` at any of the characters in `separators`, and adds the non-empty pieces to the
// list. A null string adds nothing.
void list_add_pieces(string_list_t *list, const char *string, const char *separators);

#endif
