#include "base/suggestion.h"

#include <ctype.h>
#include <string.h>

enum { MAX_LENGTH = 24 };

static size_t cheaper(size_t cost, size_t other) {
    return cost < other ? cost : other;
}

// Returns how many letters must be inserted, deleted, replaced or swapped with a neighbour to turn
// `a` into `b`.
static size_t edit_distance(text_t a, text_t b) {
    size_t cost[MAX_LENGTH + 1][MAX_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= a.length; i++) {
        for (size_t j = 0; j <= b.length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const bool differ = tolower((unsigned char)a.at[i - 1]) != b.at[j - 1];
            cost[i][j] =
                cheaper(cheaper(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a.at[i - 1] == b.at[j - 2] && a.at[i - 2] == b.at[j - 1]) {
                cost[i][j] = cheaper(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a.length][b.length];
}

static text_t without_dashes(text_t word) {
    while (text_starts(word, "-")) {
        word = text_after(word, 1);
    }
    return word;
}

void suggestion_consider(suggestion_t *suggestion, const char *word) {
    const text_t typed = without_dashes(suggestion->typed);
    const text_t known = without_dashes(text_of(word));
    if (typed.length > MAX_LENGTH || known.length > MAX_LENGTH) {
        return;
    }
    const bool abbreviated = typed.length >= 3 && strncmp(known.at, typed.at, typed.length) == 0;
    const size_t distance = abbreviated ? 1 : edit_distance(typed, known);
    if (3 * distance <= known.length + 1 &&
        (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = word;
        suggestion->distance = distance;
    }
}
