// A command is one file in frontends/cli/commands/ that defines `const command_t NAME_command`.
#ifndef FRONTENDS_SESSION_COMMAND_H
#define FRONTENDS_SESSION_COMMAND_H

#include "frontends/session/options.h"

enum { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 };
enum { STATUS_OF_SIGNAL = 128 }; // plus its number, as in a shell

typedef struct {
    const char *name;
    const char *operands; // for the usage line: "FILE -o OUT"
    const char *summary;  // one sentence
    const char *example;  // a whole command line
    unsigned groups;      // of option_group_t
    size_t min_operands, max_operands;
    int (*run)(const options_t *options); // returns the exit status
} command_t;

// Prints it on standard error, after all that standard output has been given.
void print_to_stderr(const char *line);

// The same, and returns STATUS_BAD_INPUT.
int refuse(const problem_t *problem);
int refuse_with(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Prints "is31sim: ..." on standard error.
void tell_user(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Whether a stream is a terminal that wants colour (NO_COLOR, TERM=dumb), and how wide it is.
bool wants_colour(FILE *stream);
unsigned terminal_columns(FILE *stream);

// Flushes standard output. Returns `status`, or STATUS_BAD_INPUT if the output was lost.
int finish_output(int status);

#endif
