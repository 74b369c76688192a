#include "base/growing_text.h"

#include <stdlib.h>
#include <string.h>

void grow_by_bytes(growing_text_t *growing, const char *bytes, size_t count) {
    if (!growing->has_failed && growing->length + count >= growing->room) {
        growing->room = 2 * (growing->length + count) + 1;
        char *larger = realloc(growing->text, growing->room);
        growing->has_failed = larger == NULL;
        growing->text = larger != NULL ? larger : growing->text;
    }
    if (!growing->has_failed) {
        memcpy(growing->text + growing->length, bytes, count);
        growing->length += count;
    }
}

void grow_by_text(growing_text_t *growing, const char *text) {
    grow_by_bytes(growing, text, strlen(text));
}

void grow_by_character(growing_text_t *growing, char character) {
    grow_by_bytes(growing, &character, 1);
}

char *growing_text_finish(growing_text_t *growing) {
    grow_by_character(growing, '\0');
    if (growing->has_failed) {
        free(growing->text);
        return NULL;
    }
    return growing->text;
}

char *copy_of_bytes(const char *bytes, size_t count) {
    growing_text_t copy = {0};
    grow_by_bytes(&copy, bytes, count);
    return growing_text_finish(&copy);
}
