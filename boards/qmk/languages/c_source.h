// Small scanning functions for C source and makefiles. They find words, numbers, brackets and
// comments. A function named take_... reads from the front of `*text`, and advances `*text` past
// what it has read.
#ifndef BOARDS_QMK_LANGUAGES_C_SOURCE_H
#define BOARDS_QMK_LANGUAGES_C_SOURCE_H

#include <stdbool.h>
#include <stddef.h>

enum { WORD_SIZE = 64, LIST_ITEM_SIZE = 256 };

// Overwrites the comments in C source with spaces. It also joins each line that ends in a backslash
// to the next line.
void blank_comments(char *text);

bool is_identifier_character(char c);

// Each of these skips white space, and then reads a given symbol, an identifier or an item of a
// space-separated list. Each returns false if the text does not continue with one.
bool take_symbol(const char **text, const char *symbol);
bool take_word(const char **text, char word[WORD_SIZE]);
bool take_list_item(const char **text, char item[LIST_ITEM_SIZE]);

// Returns the length of the string or character constant at the start of the text, including its
// quotes. Returns 0 if none starts there, or if it is not closed on the same line.
size_t literal_length(const char *text);

// Returns the length of one item of a list: the distance to the comma or closing bracket that ends
// the item. Brackets within the item are skipped.
size_t item_length(const char *text);

// Joins `first` and `second`, and writes the result to `word` in upper case.
void upper_case(char word[WORD_SIZE], const char *first, const char *second);

// These find the initialiser in `name ... = {`, and return a pointer to just after its opening
// brace, or null if there is none. find_initialiser searches for the name, and initialiser_after
// starts at the name's end.
const char *find_initialiser(const char *text, const char *name);
const char *initialiser_after(const char *name_end);

#endif
