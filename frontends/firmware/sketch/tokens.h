// Splits a preprocessed sketch into tokens. Only the text from the sketch's .ino files is kept, not
// that from the headers that they include.
#ifndef FRONTENDS_FIRMWARE_SKETCH_TOKENS_H
#define FRONTENDS_FIRMWARE_SKETCH_TOKENS_H

#include "base/text.h"

typedef struct {
    text_t text; // A word, a number, a literal, "::", "->" or any other single character.
    text_t file; // The source file's name, with its quotes, as it appears in the line marker.
    unsigned long line;
    int column; // The column, counted from 0.
} sketch_token_t;

// Stores the sketch's tokens in `tokens`, and returns their number. Pass null to count them only.
size_t read_sketch_tokens(const char *preprocessed, sketch_token_t *tokens);

bool token_is_word(const sketch_token_t *token);

// Returns 1 for an opening bracket of any kind, -1 for a closing bracket, and 0 for other tokens.
int token_nesting(const sketch_token_t *token);

#endif
