// Just enough of make to read a rules.mk: assignments and conditionals.
#ifndef SIM_BOARD_QMK_MAKEFILE_H
#define SIM_BOARD_QMK_MAKEFILE_H

#include "sim/board/qmk/macros.h"

// Sets the variables, and spoils the text. A variable ending in _ENABLE that is not `no`, and a -D
// in OPT_DEFS, also become macros, as in QMK's build.
void makefile_read(char *text, macros_t *variables, macros_t *macros);

#endif
