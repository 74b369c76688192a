// Finds the known word that is closest to a mistyped one, for "did you mean" messages.
#ifndef BASE_SUGGESTION_H
#define BASE_SUGGESTION_H

#include "base/text.h"

// To start, zero this struct and set `typed`. Then call suggestion_consider for each known word.
typedef struct {
    text_t typed;
    const char *best; // The closest word so far, or null if none has been close enough.
    size_t distance;
} suggestion_t;

void suggestion_consider(suggestion_t *suggestion, const char *word);

#endif
