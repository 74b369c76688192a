// Stores C macros in a hash table, and expands them in text. The same kind of table also stores
// make variables.
#ifndef BOARDS_QMK_LANGUAGES_MACROS_H
#define BOARDS_QMK_LANGUAGES_MACROS_H

#include "base/growing_text.h"
#include "boards/qmk/languages/c_source.h"

enum { MACRO_BUCKETS = 1024 };

// A zeroed struct is an empty table.
typedef struct {
    struct macro *buckets[MACRO_BUCKETS];
    // The number of characters that expansion has processed. It is limited, so that no input can
    // take too long.
    size_t work;
    bool exhausted;    // A limit was reached or memory ran out, so the results may be incomplete.
    bool in_condition; // the text that is being expanded is the condition of an #if
    // How many macro arguments, one inside another, are being expanded at the moment.
    unsigned open_arguments;
} macros_t;

void macros_free(macros_t *macros);

// Defines a macro that has no parameters. If `text` is null, the macro is undefined instead.
void macro_define(macros_t *macros, const char *name, const char *text);

// Defines a macro from the text that follows #define. The macro may have parameters.
void macro_define_from(macros_t *macros, const char *definition);

const char *macro_text(const macros_t *macros, const char *name); // null if it is not defined

// Appends the text to `out`, with its macros expanded. A call with the wrong number of arguments is
// left as it was written.
void macros_expand(macros_t *macros, const char *text, growing_text_t *out);

// Returns the text with its macros expanded, as a string that the caller frees. Returns null if a
// limit was reached or memory ran out.
char *macros_expanded(macros_t *macros, const char *text);

// Does what macros_expanded does, but for the condition of an #if, in which `defined NAME` becomes
// 1 or 0.
char *macros_expanded_condition(macros_t *macros, const char *text);

#endif
