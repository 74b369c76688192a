// How a command answers the user: its messages on standard error, and its exit status.
#ifndef FRONTENDS_COMMON_COMMAND_MESSAGES_H
#define FRONTENDS_COMMON_COMMAND_MESSAGES_H

#include "base/problem.h"

enum { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 };
// A program that is killed by signal N has this status plus N, as in a shell.
enum { STATUS_OF_SIGNAL = 128 };

// Prints a line on standard error. Standard output is flushed first, so that the two stay in order.
void print_to_stderr(const char *line);

// Print an error on standard error, and return STATUS_BAD_INPUT. refuse_with puts "is31sim: "
// before the message, and refuse prints the message as it is.
int refuse(const problem_t *problem);
int refuse_with(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Prints a warning or a remark on standard error, with "is31sim: " before it.
void tell_user(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Does the same for a finished message, so that it can serve as a callback.
void tell_user_text(const char *message);

#endif
