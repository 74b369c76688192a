// Tracks the nested if, else and endif directives of a C file or a makefile, to decide which lines
// are skipped.
#ifndef BOARDS_QMK_LANGUAGES_CONDITIONALS_H
#define BOARDS_QMK_LANGUAGES_CONDITIONALS_H

#include <stdbool.h>
#include <stdint.h>

// The three kinds of directive: `if`, `elif` or `else`, and `endif`. A plain `else` is treated as
// an `elif` whose condition is true.
typedef enum { BRANCH_FIRST, BRANCH_NEXT, BRANCH_END } conditional_branch_t;

// The conditionals that are open at the current line. Start with a zeroed struct. Each mask has one
// bit per open conditional, and bit 0 is the innermost one.
typedef struct {
    unsigned depth;
    uint64_t skipping; // the conditional's current branch is being skipped
    uint64_t taken;    // one of the conditional's branches has already been chosen
} conditionals_t;

static inline bool conditionals_skip(const conditionals_t *open) {
    return open->skipping != 0;
}

// Returns whether a branch that begins at this point could be chosen. If it could not, the caller
// must not evaluate its condition, which need not be valid.
bool conditionals_may_choose(const conditionals_t *open, conditional_branch_t branch);

// Processes one directive, whose condition has the value `holds`. Returns null on success, or a
// clause that describes the error.
const char *conditionals_enter(conditionals_t *open, conditional_branch_t branch, bool holds);

#endif
