// Runs the product as a user does.
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include <check.h>
#include <string.h>

// The texts last until the next call of shell.
typedef struct {
    int status;
    const char *out, *err;
} outcome_t;

// Runs a shell command in the test's own folder, with the built is31sim first on the PATH.
outcome_t shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

void write_file(const char *path, const char *text);

// The caller frees the text.
char *read_file(const char *path);

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr((text), (part)) != NULL, "no '%s' in:\n%.1500s", (part), (text))
#define assert_lacks(text, part)                                                                   \
    ck_assert_msg(strstr((text), (part)) == NULL, "'%s' is in:\n%.1500s", (part), (text))
#define assert_status(outcome, wanted)                                                             \
    do {                                                                                           \
        const outcome_t checked = (outcome);                                                       \
        ck_assert_msg(checked.status == (wanted), "exit status %d, not %d:\n%.1500s",              \
                      checked.status, (wanted), checked.err);                                      \
    } while (0)

#endif
