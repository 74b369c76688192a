// Words, brackets, comments and conditionals: what reading C and makefiles is built from.
#ifndef SIM_BOARD_QMK_C_SOURCE_H
#define SIM_BOARD_QMK_C_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { WORD_SIZE = 64 };

// It works in place, and also joins continued lines.
void blank_comments(char *text);

bool is_word_letter(char c);

// Each skips blanks, and takes the thing off the front if it is there.
bool take_symbol(const char **text, const char *symbol);
bool take_word(const char **text, char word[WORD_SIZE]);

// How far it is to the comma or closing bracket that ends an item of a list.
size_t item_length(const char *text);

// The two parts joined, in capitals.
void upper_case(char word[WORD_SIZE], const char *first, const char *second);

// Just inside the opening brace of `name ... = {`, or null.
const char *find_initialiser(const char *text, const char *name);
const char *initialiser_after(const char *name_end);

// A bit for each open conditional, the innermost lowest. Lines count while `skipping` is 0.
typedef struct {
    uint64_t skipping, taken;
} conditionals_t;

// False if the directive is none of if..., elif..., else and endif.
bool conditional_obey(conditionals_t *open, const char *directive, bool holds);

#endif
