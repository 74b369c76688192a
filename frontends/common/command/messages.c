#include "frontends/common/command/messages.h"

#include <stdarg.h>
#include <stdio.h>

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

void tell_user_text(const char *message) {
    tell_user("%s", message);
}
