#include "frontends/firmware/sketch/prototypes.h"

#include <string.h>

#include "frontends/firmware/sketch/strings.h"
#include "frontends/firmware/sketch/tokens.h"

// One top-level declaration or definition in the sketch.
typedef struct {
    const sketch_token_t *first, *end;
    // The function's name, which is the last word that is followed by "(". Null if there is none.
    const sketch_token_t *name;
    const sketch_token_t *body;  // The opening brace of a function's body, or null.
    const sketch_token_t *value; // The "=" of a variable's initialiser, or null.
    // Set for items that get no prototype: a class member, an operator, or a template with default
    // parameters.
    bool cannot_be_declared;
    // The first token of the earliest item above this function that uses it, or null. The prototype
    // goes there.
    const sketch_token_t *first_user;
} top_level_item_t;

// Updates what we know about an item from one of its tokens that is outside all brackets.
static void note_outer_token(top_level_item_t *item, const sketch_token_t *token) {
    const sketch_token_t *before = token > item->first ? token - 1 : token;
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

// Reads one top-level declaration or definition. A class or an initialiser ends at its semicolon. A
// function, a namespace or an extern "C" block ends at its closing brace. A constructor such as
// `A::A() : x{1}, y(2) {...}` is read as two items: the first ends after `x{1}`, and the second at
// the closing brace of the body.
static top_level_item_t read_item(const sketch_token_t *first, const sketch_token_t *end) {
    top_level_item_t item = {.first = first, .end = first};
    const bool is_block = is_any_of(first->text, "namespace { ,") ||
                          (end - first > 2 && is_any_of(first->text, "extern inline") &&
                           (is_any_of(first[1].text, "namespace") || first[2].text.at[0] == '{'));
    for (int depth = 0; item.end < end;) {
        const sketch_token_t *token = item.end++;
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

// Returns whether a top-level item uses `name`. An occurrence outside all brackets and initialisers
// is a declaration, not a use. A class above the sketch's first function never counts as a user.
// The Arduino IDE puts its prototypes below such a class, so the class cannot be calling the
// sketch's function, and `name` must be one of its own members.
static bool uses(const top_level_item_t *item, text_t name, bool is_above_functions) {
    if (is_above_functions && item->name == NULL && item->value == NULL) {
        return false;
    }
    int depth = 0;
    for (const sketch_token_t *token = item->first; token < item->end; token++) {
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

static const sketch_token_t *find_first_user(const top_level_item_t *items,
                                             const top_level_item_t *function) {
    bool is_above_functions = true;
    for (const top_level_item_t *item = items; item < function; item++) {
        is_above_functions = is_above_functions && item->body == NULL;
        if (uses(item, function->name->text, is_above_functions)) {
            return item->first;
        }
    }
    return NULL;
}

static void write_place(FILE *out, const sketch_token_t *token) {
    fprintf(out, "\n# %lu %.*s\n%*s", token->line, (int)token->file.length, token->file.at,
            token->column, "");
}

static void write_prototype(FILE *out, const top_level_item_t *function) {
    write_place(out, function->first);
    fwrite(function->first->text.at, 1,
           (size_t)(function->body->text.at - function->first->text.at), out);
    fputc(';', out);
}

static void blank_default_arguments(char *preprocessed, const top_level_item_t *function) {
    int depth = 0;
    bool is_in_default = false;
    for (const sketch_token_t *token = function->first; token < function->body; token++) {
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
    sketch_token_t *tokens = allocate_permanent(token_count * sizeof *tokens);
    read_sketch_tokens(preprocessed, tokens);
    top_level_item_t *items = allocate_permanent(token_count * sizeof *items);
    top_level_item_t *end = items;
    for (const sketch_token_t *next = tokens; next < tokens + token_count; next = end++->end) {
        *end = read_item(next, tokens + token_count);
        if (end->body != NULL && end->name != NULL && !end->cannot_be_declared) {
            end->first_user = find_first_user(items, end);
        }
    }
    const char *written = preprocessed;
    for (const top_level_item_t *user = items; user < end; user++) {
        for (const top_level_item_t *function = user + 1; function < end; function++) {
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
