// Splits the text of a shell script into words and operators. Nothing is expanded here.
#ifndef TRACES_SHELL_TOKENS_H
#define TRACES_SHELL_TOKENS_H

#include "traces/text.h"

// The longest command, with the lines that continue it.
enum { COMMAND_SIZE = 1 << 14 };

typedef enum {
    TOKEN_END,           // of the text, or the start of a comment
    TOKEN_UNFINISHED,    // a quotation or a bracket goes on in the next line
    TOKEN_WORD,          //
    TOKEN_REDIRECTION,   // its text is the file's name
    TOKEN_HERE_DOCUMENT, // its text is the word that ends the document
    TOKEN_SEMICOLON,     // or the end of a line
    TOKEN_CASE_END,      // ;;
    TOKEN_AND,           // &&
    TOKEN_OR,            // ||
    TOKEN_PIPE,          // |
    TOKEN_BACKGROUND,    // &
    TOKEN_EMPTY_PARENS,  // (), after a function's name
    TOKEN_OPEN,          // (
    TOKEN_CLOSE          // )
} token_kind_t;

typedef struct {
    token_kind_t kind;
    text_t text;
} token_t;

token_t take_token(text_t *rest);

// The length of what the text starts with: a quotation, a substitution, anything in brackets, an
// escaped character or a plain one. It is 0 if the text ends before that does.
size_t piece_length(text_t text);

// The letters, digits and underscores at the start.
text_t leading_name(text_t text);

#endif
