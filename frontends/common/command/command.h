// What every command shares: its description, the exit statuses, and printing messages. Each
// command is one file in frontends/cli/commands/ that defines `const command_t NAME_command`.
#ifndef FRONTENDS_COMMON_COMMAND_COMMAND_H
#define FRONTENDS_COMMON_COMMAND_COMMAND_H

#include "frontends/common/command/options.h"

enum { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 };
// A program that is killed by signal N has this status plus N, as in a shell.
enum { STATUS_OF_SIGNAL = 128 };

typedef struct {
    const char *name;
    const char *operands; // The operands as the usage line shows them, such as "FILE -o OUT".
    const char *summary;  // One sentence for --help.
    const char *example;  // A complete example command line for --help.
    unsigned groups;      // The options that the command accepts, as option_group_t bits.
    size_t min_operands, max_operands;
    int (*run)(const options_t *options); // Runs the command, and returns its exit status.
} command_t;

// Prints a line on standard error. Standard output is flushed first, so that the two stay in order.
void print_to_stderr(const char *line);

// Print an error on standard error, and return STATUS_BAD_INPUT. refuse_with puts "is31sim: "
// before the message, and refuse prints the message as it is.
int refuse(const problem_t *problem);
int refuse_with(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Prints a warning or a remark on standard error, with "is31sim: " before it.
void tell_user(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Returns true if a stream is a terminal on which to use colour. NO_COLOR and TERM=dumb turn colour
// off.
bool wants_colour(FILE *stream);

// Returns the width of the stream's terminal in characters, or 100 if that is unknown.
unsigned terminal_columns(FILE *stream);

// Flushes standard output. Returns `status`, or reports an error and returns STATUS_BAD_INPUT if
// the output could not be written.
int finish_output(int status);

#endif
