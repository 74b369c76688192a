// Splits the text of a shell script into words and operators. Nothing is expanded here.
#ifndef TRACES_SHELL_TOKENS_H
#define TRACES_SHELL_TOKENS_H

#include "base/text.h"

// The maximum length of a command, including its continuation lines.
enum { COMMAND_SIZE = 1 << 14 };

typedef enum {
    TOKEN_END,           // The end of the text.
    TOKEN_UNFINISHED,    // A quote or bracket that is not closed in this text.
    TOKEN_WORD,          // An ordinary word.
    TOKEN_REDIRECTION,   // A redirection. The token's text is the name of the file.
    TOKEN_HERE_DOCUMENT, // A here-document. The token's text is the word that ends it.
    TOKEN_SEMICOLON,     // A semicolon, or the end of a line.
    TOKEN_CASE_END,      // ;;
    TOKEN_AND,           // &&
    TOKEN_OR,            // ||
    TOKEN_PIPE,          // |
    TOKEN_BACKGROUND,    // &
    TOKEN_EMPTY_PARENS,  // (), after a function's name
    TOKEN_OPEN,          // (
    TOKEN_CLOSE          // )
} shell_token_kind_t;

typedef struct {
    shell_token_kind_t kind;
    text_t text;
} shell_token_t;

shell_token_t take_token(text_t *rest);

// Returns the length of the first piece of a word. A piece is a quoted string, a substitution,
// anything in brackets, an escaped character or a plain character. Returns 0 if the text ends
// before the piece is closed.
size_t piece_length(text_t text);

// Returns the run of letters, digits and underscores at the start of the text.
text_t leading_name(text_t text);

#endif
