// An error message for the user. Code below frontends/ never exits or prints an error itself: a
// function that fails fills in a problem_t, and its caller decides how to show it.
#ifndef BASE_PROBLEM_H
#define BASE_PROBLEM_H

#include <stdbool.h>

#include "base/printable.h"

typedef struct {
    char message[PRINTABLE_SIZE];
} problem_t;

// Sets the message, and returns false, so that a caller can write `return problem_set(...)`. The
// old message may be one of the arguments, so a caller can put a file's name in front of it.
// Control characters are replaced, as by make_printable.
bool problem_set(problem_t *problem, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
