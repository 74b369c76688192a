// Lets a test run is31sim through the shell, as a user does, and check what it printed.
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include <check.h>
#include <string.h>

#include "tests/support/pattern.h"

// A command's exit status, standard output and standard error. The two texts are valid until the
// next command is run.
typedef struct {
    int status;
    const char *out, *err;
} outcome_t;

// Runs a bash command in the test's own folder, with the built is31sim first on the PATH. The test
// fails unless the exit status is 0. The command runs under `set -e -o pipefail`, so a program that
// fails or crashes in the middle of a list or a pipeline is noticed too.
outcome_t shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Does what shell does, but the test fails unless the exit status is the given one.
outcome_t shell_exits(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Runs the command as shell does, and leaves it to the caller to check the exit status. Use it only
// where several statuses are right, or where the caller can report a failure better.
outcome_t shell_unchecked(const char *format, ...)
    __attribute__((format(printf, 1, 2), warn_unused_result));

void write_file(const char *path, const char *text);

// Returns a file's content, which the caller must free.
char *read_file(const char *path);

// Both of these take a pattern, as has_pattern does.
#define assert_contains(text, part)                                                                \
    ck_assert_msg(has_pattern((text), (part)), "no '%s' in:\n%.1500s", (part), (text))
#define assert_lacks(text, part)                                                                   \
    ck_assert_msg(!has_pattern((text), (part)), "'%s' is in:\n%.1500s", (part), (text))

#endif
