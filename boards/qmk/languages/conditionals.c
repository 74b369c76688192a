#include "boards/qmk/languages/conditionals.h"

#include <stddef.h>

enum { MAX_DEPTH = 64 };

bool conditionals_may_choose(const conditionals_t *open, conditional_branch_t branch) {
    if (branch == BRANCH_NEXT) {
        return open->skipping >> 1 == 0 && (open->taken & 1) == 0;
    }
    return branch == BRANCH_FIRST && open->skipping == 0;
}

const char *conditionals_enter(conditionals_t *open, conditional_branch_t branch, bool holds) {
    if (branch == BRANCH_FIRST && open->depth == MAX_DEPTH) {
        return "conditionals are nested more than 64 deep here";
    }
    if (branch != BRANCH_FIRST && open->depth == 0) {
        return "this else or endif has no matching if";
    }
    if (branch == BRANCH_END) {
        *open = (conditionals_t){open->depth - 1, open->skipping >> 1, open->taken >> 1};
        return NULL;
    }
    if (branch == BRANCH_FIRST) {
        *open = (conditionals_t){open->depth + 1, open->skipping << 1, open->taken << 1};
    }
    const bool chosen = (open->taken & 1) == 0 && holds;
    open->skipping = (open->skipping & ~UINT64_C(1)) | !chosen;
    open->taken |= chosen;
    return NULL;
}
