#include "frontends/session/command.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/session/output.h"
#include "system/terminal.h"

void print_problem(const problem_t *problem) {
    fflush(stdout);
    fprintf(stderr, "%s\n", problem->message);
    fflush(stderr);
}

int refuse(const problem_t *problem) {
    print_problem(problem);
    return STATUS_BAD_INPUT;
}

static void say(const char *format, va_list arguments) {
    problem_t text;
    vsnprintf(text.message, sizeof text.message, format, arguments);
    problem_set(&text, "is31sim: %s", text.message);
    print_problem(&text);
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
