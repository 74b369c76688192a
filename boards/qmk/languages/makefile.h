// A small subset of GNU make, which is enough to read a QMK keyboard's rules.mk. It supports
// assignments, conditionals, and including other makefiles under keyboards/. Unlike make, it always
// expands a variable's value at the time of the assignment.
#ifndef BOARDS_QMK_LANGUAGES_MAKEFILE_H
#define BOARDS_QMK_LANGUAGES_MAKEFILE_H

#include "boards/qmk/languages/folders.h"
#include "boards/qmk/languages/macros.h"
#include "boards/qmk/languages/parse_issues.h"

typedef struct {
    macros_t *variables, *macros;
    const folders_t *folders;
    parse_issues_t *issues;
    unsigned files_read;
} make_t;

// Reads a makefile, and sets the variables that it assigns. As in QMK's build, it also defines a C
// macro for each -D option in OPT_DEFS, and for each variable that ends in _ENABLE and is not `no`.
bool makefile_read(make_t *make, const char *path, problem_t *problem);

#endif
