// Evaluates C's constant expressions. As in a compiler, the macros in an expression are first
// expanded as text.
#ifndef BOARDS_QMK_LANGUAGES_EXPRESSION_H
#define BOARDS_QMK_LANGUAGES_EXPRESSION_H

#include "base/problem.h"
#include "boards/qmk/languages/macros.h"

// Evaluates one item of a comma-separated list, and advances `*text` to the item's end. Returns NaN
// if the item is malformed, or if it uses a name that is not a macro.
double evaluate(macros_t *macros, const char **text);

// Evaluates the condition of an #if, in which a name that is not a macro counts as 0. If the
// condition cannot be evaluated, this returns false, and sets the problem to a clause that explains
// why.
bool evaluate_condition(macros_t *macros, const char *text, bool *holds, problem_t *problem);

#endif
