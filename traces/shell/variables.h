// Tracks a script's variables, and expands the words of its commands. A value that cannot be known
// without running the script is represented by text with a dollar sign in it. Such a value is an
// error only if a transfer needs it.
#ifndef TRACES_SHELL_VARIABLES_H
#define TRACES_SHELL_VARIABLES_H

#include "traces/shell/tokens.h"

enum { MAX_VARIABLES = 256, NAME_SIZE = 48, VALUE_SIZE = 1024 };

typedef struct {
    char name[NAME_SIZE], value[VALUE_SIZE];
    bool is_set_by_function;
} variable_t;

// All the variables of a script. Start with the struct zeroed.
typedef struct {
    size_t count;
    // Variables may be set that are not in `items`, as after a `source` command. A variable that is
    // missing from `items` then cannot be assumed to be unset.
    bool may_have_others;
    unsigned unknown_value_count;
    variable_t items[MAX_VARIABLES];
} variables_t;

// A list of expanded words, separated by blanks. Start with the struct zeroed.
typedef struct {
    // A word is empty or contains a blank, so `text` cannot be split back into its words.
    bool has_unsplittable_word;
    bool has_default; // A "${NAME:-VALUE}" was expanded to its default VALUE.
    bool is_cut;      // The words did not all fit in `text`.
    size_t length;
    char text[COMMAND_SIZE];
} words_t;

static inline text_t words_text(const words_t *words) {
    return (text_t){words->text, words->length};
}

static inline bool is_unknown(text_t expanded) {
    return text_has(expanded, "$");
}

// Appends a word and a blank to `words`. The word's quotes are removed, and its variables are
// replaced by their values.
void expand_word(const variables_t *variables, text_t word, words_t *words);

void variable_set(variables_t *variables, text_t name, text_t value);
void variable_forget(variables_t *variables, text_t name);
void variables_forget_all(variables_t *variables);

// A call of a function is not followed into its body. Instead, each variable that some function
// sets is marked, and every call makes the values of all marked variables unknown.
void variable_mark_set_by_function(variables_t *variables, text_t name);
void variables_forget_set_by_functions(variables_t *variables);

#endif
