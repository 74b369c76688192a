// Expands the variables and function calls, such as $(strip $(MCU)), in a makefile's text.
#ifndef BOARDS_QMK_LANGUAGES_MAKE_TEXT_H
#define BOARDS_QMK_LANGUAGES_MAKE_TEXT_H

#include "boards/qmk/languages/folders.h"
#include "boards/qmk/languages/macros.h"

enum { MAKE_TEXT_SIZE = 8192 };

// A text buffer of fixed size, which is empty when zeroed. Text that does not fit is dropped.
typedef struct {
    size_t length;
    char text[MAKE_TEXT_SIZE];
} make_text_t;

void make_text_add(make_text_t *out, const char *text, size_t length);

// Appends the text to `out`, with its variables and function calls expanded. The supported
// functions are strip, filter, filter-out, findstring and wildcard. A call of any other function is
// left as it was written.
void make_text_expand(make_text_t *out, const macros_t *variables, const folders_t *folders,
                      const char *text, size_t length);

// Returns whether expanded text still contains a call that could not be expanded, which means that
// its value is unknown.
bool make_text_has_call(const make_text_t *expanded);

#endif
