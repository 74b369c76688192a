// The tokens of a sketch's own lines, out of what the preprocessor made of it.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_TOKENS_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_TOKENS_H

#include "traces/text.h"

typedef struct {
    text_t text; // a word, a number, a literal, "::", "->" or one other character
    text_t file; // in its quotes, as the line marker has it
    unsigned long line;
    int column; // from 0
} token_t;

// Gives the count. With null `tokens`, it only counts.
size_t read_sketch_tokens(const char *preprocessed, token_t *tokens);

bool token_is_word(const token_t *token);

// 1 for an opening bracket of any kind, -1 for a closing one, and else 0.
int token_nesting(const token_t *token);

#endif
