#include "frontends/cli/command.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

int refuse(const problem_t *problem) {
    fflush(stdout);
    fprintf(stderr, "%s\n", problem->message);
    return STATUS_BAD_INPUT;
}

static void say(const char *format, va_list arguments) {
    problem_t text;
    vsnprintf(text.message, sizeof text.message, format, arguments);
    problem_set(&text, "is31sim: %s", text.message);
    refuse(&text);
}

int refuse_with(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return STATUS_BAD_INPUT;
}

void tell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

bool wants_colour(FILE *stream) {
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && (no_colour == NULL || *no_colour == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

unsigned terminal_columns(FILE *stream) {
    struct winsize size;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 100;
}

// Where the system cannot say where this program is, its own name or the PATH does.
int helper_exec(const char *name, const options_t *options) {
    char own[PATH_MAX];
    char path[PATH_MAX];
    if (realpath("/proc/self/exe", own) == NULL && realpath(options->argv[0], own) == NULL) {
        own[0] = '\0';
    }
    const char *slash = strrchr(own, '/');
    snprintf(path, sizeof path, "%.*s%s", slash != NULL ? (int)(slash - own + 1) : 0, own, name);
    execvp(path, options->argv);
    return refuse_with("cannot start %s: %s; it is built with is31sim, and must stay beside it",
                       path, strerror(errno));
}

// is31sim has checked the command line. Its operands end with the input, after any command's name.
int helper_main(char **argv, int (*run)(const options_t *options)) {
    options_t options;
    problem_t problem;
    if (!options_parse(&options, argv, 1, UINT_MAX, &problem) || options.operands.count == 0) {
        return refuse_with("this is a part of is31sim; run that instead");
    }
    options.operands.items[0] = options.operands.items[options.operands.count - 1];
    return finish_output(run(&options));
}

int finish_output(int status) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return refuse_with("cannot write to standard output: %s", strerror(errno));
    }
    return status;
}
