#include "traces/shell/tokens.h"

#include <ctype.h>
#include <string.h>

#include "base/arrays.h"
#include "base/digits.h"

enum { MAX_BRACKETS = 32 };

static bool starts_with_any(text_t text, const char *characters) {
    return text.length > 0 && text.at[0] != '\0' && strchr(characters, text.at[0]) != NULL;
}

text_t leading_name(text_t text) {
    text_t name = {text.at, 0};
    while (name.length < text.length &&
           (isalnum((unsigned char)text.at[name.length]) || text.at[name.length] == '_')) {
        name.length++;
    }
    return name;
}

// If the text starts with an opening quote or bracket, returns the character that will close it,
// and otherwise 0. `outer` is the closing character of the enclosing quote or bracket, which
// decides what is special here.
static char closer_of(text_t text, char outer) {
    if (outer == '\'' || outer == '`' || !starts_with_any(text, "$(`'\"")) {
        return '\0';
    }
    if (text_starts(text, "$(") || (text.at[0] == '(' && outer != '"' && outer != '}')) {
        return ')';
    }
    if (text_starts(text, "${")) {
        return '}';
    }
    return starts_with_any(text, outer == '"' ? "`" : "`'\"") ? text.at[0] : '\0';
}

// Returns the length of a string in bash's $'...' quotes, or 0 if it is not closed. Inside those
// quotes, a backslash can escape a quote.
static size_t escaping_quote_length(text_t text) {
    size_t at = strlen("$'");
    while (at < text.length && text.at[at] != '\'') {
        at += text.at[at] == '\\' ? 2 : 1;
    }
    return at < text.length ? at + 1 : 0;
}

size_t piece_length(text_t text) {
    if (text.length > 0 && text.at[0] == '$' && text_starts(text, "$'")) {
        return escaping_quote_length(text);
    }
    char closers[MAX_BRACKETS + 1] = "";
    size_t depth = 0;
    for (size_t at = 0; at < text.length; at++) {
        const char closer = closer_of(text_after(text, at), closers[depth]);
        if (depth > 0 && text.at[at] == closers[depth]) {
            depth--;
        } else if (text.at[at] == '\\' && closers[depth] != '\'') {
            at++;
        } else if (closer != '\0' && depth < MAX_BRACKETS) {
            closers[++depth] = closer;
            at += text.at[at] == '$';
        }
        if (depth == 0 && at < text.length) {
            return at + 1;
        }
    }
    return 0;
}

// Returns true if `word` ends where `rest` begins. A parenthesis is part of the word, as in
// "LIST=(1 2)", unless it is the "()" of a function definition.
static bool ends_word(text_t rest, text_t word) {
    if (!starts_with_any(rest, ";&|<>()")) {
        return rest.length == 0 || is_blank(rest.at[0]);
    }
    if (text_starts(rest, "<(") || text_starts(rest, ">(")) {
        return false;
    }
    if (text_starts(rest, "()")) {
        return word.length == 0 || word.at[word.length - 1] != '=';
    }
    return rest.at[0] != '(';
}

static shell_token_t take_word(text_t *rest, shell_token_kind_t kind) {
    text_t word = {rest->at, 0};
    // Take all of "[[ ... ]]" as one word, because operators such as && have no effect on the
    // script's flow there.
    if (text_starts(*rest, "[[ ") && text_has(*rest, " ]]")) {
        text_split_at(rest, " ]]");
        word.length = (size_t)(rest->at - word.at);
    }
    while (!ends_word(*rest, word)) {
        const size_t length = piece_length(*rest);
        if (length == 0) {
            *rest = text_after(*rest, rest->length);
            return (shell_token_t){TOKEN_UNFINISHED, word};
        }
        word.length += length;
        *rest = text_after(*rest, length);
    }
    return (shell_token_t){kind, word};
}

// Skips blanks, a backslash that joins two lines, and a comment.
static void skip_space(text_t *rest) {
    while (starts_with_any(*rest, " \t\r\f\v") || text_starts(*rest, "\\\n")) {
        *rest = text_after(*rest, rest->at[0] == '\\' ? 2 : 1);
    }
    if (text_starts(*rest, "#")) {
        text_t after = *rest;
        *rest = text_after(*rest, text_split(&after, '\n').length);
    }
}

shell_token_t take_token(text_t *rest) {
    // The first match is used, so each operator must be listed before any shorter operator that it
    // starts with.
    static const struct {
        const char *text;
        shell_token_kind_t kind;
    } OPERATORS[] = {{"<<<", TOKEN_REDIRECTION},
                     {"<<-", TOKEN_HERE_DOCUMENT},
                     {"<<", TOKEN_HERE_DOCUMENT},
                     {"&>>", TOKEN_REDIRECTION},
                     {"&>", TOKEN_REDIRECTION},
                     {">>", TOKEN_REDIRECTION},
                     {">&", TOKEN_REDIRECTION},
                     {">|", TOKEN_REDIRECTION},
                     {"<&", TOKEN_REDIRECTION},
                     {"<>", TOKEN_REDIRECTION},
                     {">", TOKEN_REDIRECTION},
                     {"<", TOKEN_REDIRECTION},
                     {";;", TOKEN_CASE_END},
                     {";", TOKEN_SEMICOLON},
                     {"\n", TOKEN_SEMICOLON},
                     {"&&", TOKEN_AND},
                     {"||", TOKEN_OR},
                     {"|&", TOKEN_PIPE},
                     {"|", TOKEN_PIPE},
                     {"&", TOKEN_BACKGROUND},
                     {"()", TOKEN_EMPTY_PARENS},
                     {"( )", TOKEN_EMPTY_PARENS},
                     {"(", TOKEN_OPEN},
                     {")", TOKEN_CLOSE}};
    skip_space(rest);
    if (rest->length == 0) {
        return (shell_token_t){TOKEN_END, *rest};
    }
    if (text_starts(*rest, "((") || text_starts(*rest, "<(") || text_starts(*rest, ">(")) {
        return take_word(rest, TOKEN_WORD);
    }
    const bool has_descriptor =
        digit_of(rest->at[0]) < 10 && starts_with_any(text_after(*rest, 1), "<>");
    *rest = text_after(*rest, has_descriptor);
    if (!starts_with_any(*rest, "<>&;|()\n")) {
        return take_word(rest, TOKEN_WORD);
    }
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++) {
        if (text_starts(*rest, OPERATORS[i].text)) {
            const shell_token_t token = {OPERATORS[i].kind, {rest->at, strlen(OPERATORS[i].text)}};
            *rest = text_after(*rest, token.text.length);
            if (token.kind != TOKEN_REDIRECTION && token.kind != TOKEN_HERE_DOCUMENT) {
                return token;
            }
            skip_space(rest);
            return take_word(rest, token.kind);
        }
    }
    return take_word(rest, TOKEN_WORD);
}
