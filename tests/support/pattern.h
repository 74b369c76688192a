// Finds a pattern in what a command printed. A pattern holds only the figures, names and words that
// a test is about, so that a message can be reworded without breaking the test.
#ifndef TESTS_SUPPORT_PATTERN_H
#define TESTS_SUPPORT_PATTERN_H

#include <stdbool.h>

// Returns true if the pattern is somewhere in the text. A `*` in the pattern stands for any text
// within one line, so "t.hex:2:12:*checksum" finds an error by its place and its cause.
bool has_pattern(const char *text, const char *pattern);

#endif
