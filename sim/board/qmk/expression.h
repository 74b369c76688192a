#ifndef SIM_BOARD_QMK_EXPRESSION_H
#define SIM_BOARD_QMK_EXPRESSION_H

#include "sim/board/qmk/macros.h"

// Takes an expression off the front. NaN if it is malformed or uses an unknown name.
double evaluate(const macros_t *macros, const char **text);

// As after #if, where an unknown name is 0.
bool condition_is_true(const macros_t *macros, const char *text);

#endif
