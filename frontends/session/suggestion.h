// "Did you mean": the known word that is nearest to a mistyped one.
#ifndef FRONTENDS_SESSION_SUGGESTION_H
#define FRONTENDS_SESSION_SUGGESTION_H

#include "traces/text.h"

// It starts zeroed, but for `typed`.
typedef struct {
    text_t typed;
    const char *best; // null while none is near enough
    size_t distance;
} suggestion_t;

void suggestion_consider(suggestion_t *suggestion, const char *word);

#endif
