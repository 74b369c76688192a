#include "frontends/common/command/command.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/terminal.h"
#include "frontends/common/command/output.h"

void print_to_stderr(const char *line) {
    fflush(stdout);
    fprintf(stderr, "%s\n", line);
    fflush(stderr);
}

int refuse(const problem_t *problem) {
    print_to_stderr(problem->message);
    return STATUS_BAD_INPUT;
}

__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments) {
    print_to_stderr(printable("is31sim: %s", printable_from_list(format, arguments).text).text);
}

int refuse_with(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return STATUS_BAD_INPUT;
}

void tell_user(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

bool wants_colour(FILE *stream) {
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return (no_colour == NULL || *no_colour == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0) && terminal_obeys_sequences(stream);
}

unsigned terminal_columns(FILE *stream) {
    const unsigned width = terminal_width(stream);
    return width > 0 ? width : 100;
}

int finish_output(int status) {
    problem_t problem;
    fflush(stdout);
    return status == STATUS_BAD_INPUT || output_check(&problem) ? status : refuse(&problem);
}
