// Just enough of C to read a keyboard's tables: comments, conditionals, plain macros, arithmetic.
#ifndef SIM_BOARD_QMK_C_SOURCE_H
#define SIM_BOARD_QMK_C_SOURCE_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_MACROS = 2048, WORD_SIZE = 64 };

typedef struct {
    size_t count;
    struct {
        char name[WORD_SIZE], text[8 * WORD_SIZE];
    } items[MAX_MACROS];
} macros_t;

// A null text undefines it.
void macro_define(macros_t *macros, const char *name, const char *text);
const char *macro_text(const macros_t *macros, const char *name); // or null

// These work in place, and blank what they remove.
void blank_comments(char *text);
void preprocess(macros_t *macros, char *text);

// Takes an expression off the front. NaN if it is malformed or uses an unknown name.
double evaluate(const macros_t *macros, const char **text);

// Each skips blanks, and takes the thing off the front if it is there.
bool take_symbol(const char **text, const char *symbol);
bool take_word(const char **text, char word[WORD_SIZE]);

// Just inside the opening brace of `name ... = {`, or null.
const char *find_initialiser(const char *text, const char *name);

#endif
