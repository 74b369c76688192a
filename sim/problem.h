// Why something was refused, in words for the user. Nothing in sim/ exits, or prints but to a
// stream that it is given.
#ifndef SIM_PROBLEM_H
#define SIM_PROBLEM_H

#include <stdbool.h>

typedef struct {
    char message[1024];
} problem_t;

// Returns false, so that a caller can `return problem_set(...)`. The old message may be one of the
// arguments, which is how a caller puts a place in front of it. Control characters are replaced.
bool problem_set(problem_t *problem, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Replaces what is not UTF-8, and control characters other than a line feed, by question marks.
// The marks that turn the direction of text count as control characters.
void make_printable(char *text);

// The same for a name or a title, in which a line feed is replaced too.
void make_printable_line(char *text);

#endif
