// What every test suite uses: a macro for its main function, and seeded random numbers.
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <stdint.h>

#include "base/arrays.h"

// Runs the listed tests. Each runs in a process and an empty working folder of its own. Use it as
// `int main(void) { return RUN_TESTS(first_test, second_test); }`.
#define RUN_TESTS(...) run_tests(__FILE__, (const TTest *const[]){__VA_ARGS__, NULL})

int run_tests(const char *name, const TTest *const *tests);

// Returns a random number below `bound`, and advances the seed. The same seed produces the same
// sequence on every machine.
uint64_t random_below(uint64_t *seed, uint64_t bound);

#endif
