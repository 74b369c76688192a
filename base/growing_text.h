// A string buffer that grows as text is appended to it.
#ifndef BASE_GROWING_TEXT_H
#define BASE_GROWING_TEXT_H

#include <stdbool.h>
#include <stddef.h>

// A zeroed struct is an empty buffer.
typedef struct {
    char *text;
    size_t length, room;
    bool has_failed; // an allocation has failed, so the text is incomplete
} growing_text_t;

void grow_by_bytes(growing_text_t *growing, const char *bytes, size_t count);
void grow_by_text(growing_text_t *growing, const char *text);
void grow_by_character(growing_text_t *growing, char character);

// Ends the text with a null and returns it, or returns null if memory ran out. The caller frees the
// text.
char *growing_text_finish(growing_text_t *growing);

// Returns a null-terminated copy of the first `count` bytes, or null if memory ran out. The caller
// frees the copy.
char *copy_of_bytes(const char *bytes, size_t count);

#endif
