// A script's variables, and the expansion of its words. A value that only running the script could
// give is left as text with a dollar sign in it, which refuses the script only if a transfer needs
// it.
#ifndef TRACES_SHELL_VARIABLES_H
#define TRACES_SHELL_VARIABLES_H

#include "traces/shell/tokens.h"

enum { MAX_VARIABLES = 256, NAME_SIZE = 48, VALUE_SIZE = 1024 };

typedef struct {
    char name[NAME_SIZE], value[VALUE_SIZE];
    bool is_set_by_function;
} variable_t;

// It starts zeroed.
typedef struct {
    size_t count;
    bool may_be_more; // than are listed, as after reading another file
    unsigned forgettings;
    variable_t items[MAX_VARIABLES];
} variables_t;

// Expanded words. It starts zeroed.
typedef struct {
    bool has_odd_word; // one is empty or holds a blank, so `text` does not show where words end
    bool has_default;  // "${NAME:-VALUE}" was taken as its VALUE
    bool is_cut;       // by the size of `text`
    size_t length;
    char text[COMMAND_SIZE];
} words_t;

static inline text_t words_text(const words_t *words) {
    return (text_t){words->text, words->length};
}

static inline bool is_unknown(text_t expanded) {
    return text_has(expanded, "$");
}

// Appends the word without its quotes, and with its variables replaced. Then a blank follows.
void expand_word(const variables_t *variables, text_t word, words_t *words);

void variable_set(variables_t *variables, text_t name, text_t value);
void variable_forget(variables_t *variables, text_t name);
void variables_forget_all(variables_t *variables);

// A function's body is not followed, so a call forgets what any function may set.
void variable_mark_set_by_function(variables_t *variables, text_t name);
void variables_forget_set_by_functions(variables_t *variables);

#endif
