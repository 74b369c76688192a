#include "tests/support/shell.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/host.h"

// Saves a copy of a file that a test writes in the folder $IS31SIM_SEEDS, if that is set. `./dev
// fuzz` uses those copies as its first inputs.
static void keep_as_seed(const char *text) {
    const char *folder = getenv("IS31SIM_SEEDS");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/XXXXXX", folder != NULL ? folder : "");
    const int descriptor = folder != NULL ? mkstemp(path) : -1;
    FILE *seed = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    if (seed != NULL) {
        fputs(text, seed);
        fclose(seed);
    }
}

void write_file(const char *path, const char *text) {
    keep_as_seed(text);
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file != NULL, "cannot write %s", path);
    fputs(text, file);
    ck_assert_int_eq(fclose(file), 0);
}

char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file != NULL, "cannot read %s", path);
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = calloc(size + 1, 1);
    ck_assert_uint_eq(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

__attribute__((format(printf, 1, 0))) static outcome_t run(const char *format, va_list arguments) {
    static char *out;
    static char *err;
    FILE *script = fopen(".command", "wb");
    ck_assert_ptr_nonnull(script);
    // /usr/bin comes before the rest of the PATH, as it holds the tools that ./dev installs. The
    // copies that a version manager such as pyenv offers are slow to start.
    fputs("PATH='" BUILD_DIR "':/usr/bin:$PATH; set -e -o pipefail\n", script);
    vfprintf(script, format, arguments);
    fclose(script);

    const int status = run_on_host("bash .command </dev/null >.out 2>.err");
    free(out);
    free(err);
    out = read_file(".out");
    err = read_file(".err");
    return (outcome_t){status, out, err};
}

static outcome_t require_status(outcome_t outcome, int wanted) {
    if (outcome.status != wanted) {
        const char *command = strchr(read_file(".command"), '\n') + 1;
        ck_abort_msg("exit status %d, not %d, from: %.500s\n%.700s%.700s", outcome.status, wanted,
                     command, outcome.out, outcome.err);
    }
    return outcome;
}

outcome_t shell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const outcome_t outcome = run(format, arguments);
    va_end(arguments);
    return require_status(outcome, 0);
}

outcome_t shell_exits(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const outcome_t outcome = run(format, arguments);
    va_end(arguments);
    return require_status(outcome, status);
}

outcome_t shell_unchecked(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const outcome_t outcome = run(format, arguments);
    va_end(arguments);
    return outcome;
}
