#include "frontends/session/command.h"

#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "frontends/session/output.h"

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

static void do_nothing(int signal_number) {
    (void)signal_number;
}

// A handler does not pass to a program that is started, but an ignored signal would.
void survive_closed_pipes(void) {
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = do_nothing, .sa_flags = SA_RESTART}, NULL);
}

int finish_output(int status) {
    problem_t problem;
    fflush(stdout);
    return status == STATUS_BAD_INPUT || output_check(&problem) ? status : refuse(&problem);
}
