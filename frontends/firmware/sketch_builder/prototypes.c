#include "frontends/firmware/sketch_builder/prototypes.h"

#include <string.h>

#include "frontends/firmware/sketch_builder/string_list.h"
#include "frontends/firmware/sketch_builder/tokens.h"

// A declaration or a definition at the top level.
typedef struct {
    const token_t *first, *end;
    const token_t *name;       // the last word that stands before a parenthesis, or null
    const token_t *body;       // a function's opening brace, or null
    const token_t *value;      // the = of a variable, or null
    bool cannot_be_declared;   // a member, an operator, or a template with defaults
    const token_t *first_user; // the first token of the earlier item that needs a prototype
} item_t;

// Notes a token that is outside all brackets.
static void note_outer_token(item_t *item, const token_t *token) {
    const token_t *before = token > item->first ? token - 1 : token;
    if (item->value != NULL) {
        return;
    }
    if (is_any_of(token->text, "operator") ||
        (is_any_of(token->text, "=") && is_any_of(item->first->text, "template"))) {
        item->cannot_be_declared = true;
    } else if (is_any_of(token->text, "=") && !item->cannot_be_declared) {
        item->value = token;
    } else if (is_any_of(token->text, "(") && token_is_word(before) &&
               !is_any_of(before->text, "__attribute__ alignas decltype noexcept throw")) {
        item->name = before;
        item->cannot_be_declared = item->cannot_be_declared ||
                                   (before > item->first && is_any_of(before[-1].text, ":: ~"));
    } else if (is_any_of(token->text, "{") && (item->name != NULL || item->cannot_be_declared)) {
        item->body = token;
    }
}

// A class or an initialiser goes on to its semicolon. A function ends at its brace, as do a
// namespace, an extern "C" block and what is left of a constructor after a member's braces.
static item_t read_item(const token_t *first, const token_t *end) {
    item_t item = {.first = first, .end = first};
    const bool is_block = is_any_of(first->text, "namespace { ,") ||
                          (end - first > 2 && is_any_of(first->text, "extern inline") &&
                           (is_any_of(first[1].text, "namespace") || first[2].text.at[0] == '{'));
    for (int depth = 0; item.end < end;) {
        const token_t *token = item.end++;
        if (depth == 0) {
            note_outer_token(&item, token);
        }
        depth += token_nesting(token);
        if (depth <= 0 && (is_any_of(token->text, ";") ||
                           (is_any_of(token->text, "}") && (is_block || item.body != NULL)))) {
            break;
        }
    }
    return item;
}

// A name outside all brackets and values is being declared. Above the first function, a name in a
// class is taken for one of its members, as the IDE's prototypes would not reach it either.
static bool uses(const item_t *item, text_t name, bool is_above_functions) {
    if (is_above_functions && item->name == NULL && item->value == NULL) {
        return false;
    }
    int depth = 0;
    for (const token_t *token = item->first; token < item->end; token++) {
        depth += token_nesting(token);
        if ((depth > 0 || (item->value != NULL && token > item->value)) &&
            token->text.length == name.length &&
            memcmp(token->text.at, name.at, name.length) == 0 &&
            !is_any_of(token[-1].text, ". ->")) {
            return true;
        }
    }
    return false;
}

static const token_t *find_first_user(const item_t *items, const item_t *function) {
    bool is_above_functions = true;
    for (const item_t *item = items; item < function; item++) {
        is_above_functions = is_above_functions && item->body == NULL;
        if (uses(item, function->name->text, is_above_functions)) {
            return item->first;
        }
    }
    return NULL;
}

static void write_place(FILE *out, const token_t *token) {
    fprintf(out, "\n# %lu %.*s\n%*s", token->line, (int)token->file.length, token->file.at,
            token->column, "");
}

static void write_prototype(FILE *out, const item_t *function) {
    write_place(out, function->first);
    fwrite(function->first->text.at, 1,
           (size_t)(function->body->text.at - function->first->text.at), out);
    fputc(';', out);
}

static void blank_default_arguments(char *preprocessed, const item_t *function) {
    int depth = 0;
    bool is_in_default = false;
    for (const token_t *token = function->first; token < function->body; token++) {
        depth += token_nesting(token);
        if (depth == 0 || (depth == 1 && is_any_of(token->text, ", ="))) {
            is_in_default = depth == 1 && is_any_of(token->text, "=");
        }
        if (is_in_default) {
            memset(preprocessed + (token->text.at - preprocessed), ' ', token->text.length);
        }
    }
}

void write_with_prototypes(FILE *out, char *preprocessed) {
    const size_t token_count = read_sketch_tokens(preprocessed, NULL);
    token_t *tokens = allocate_for_good(token_count * sizeof *tokens);
    read_sketch_tokens(preprocessed, tokens);
    item_t *items = allocate_for_good(token_count * sizeof *items);
    item_t *end = items;
    for (const token_t *next = tokens; next < tokens + token_count; next = end++->end) {
        *end = read_item(next, tokens + token_count);
        if (end->body != NULL && end->name != NULL && !end->cannot_be_declared) {
            end->first_user = find_first_user(items, end);
        }
    }
    const char *written = preprocessed;
    for (const item_t *user = items; user < end; user++) {
        for (const item_t *function = user + 1; function < end; function++) {
            if (function->body != NULL && function->first_user == user->first) {
                fwrite(written, 1, (size_t)(user->first->text.at - written), out);
                written = user->first->text.at;
                write_prototype(out, function);
                write_place(out, user->first);
                blank_default_arguments(preprocessed, function);
            }
        }
    }
    fputs(written, out);
}
