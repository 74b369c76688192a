// The description of a command: its help, its options and operands, and what runs it. Each command
// defines `const command_t NAME_command`, and frontends/cli/main.c lists them.
#ifndef FRONTENDS_COMMON_COMMAND_COMMAND_H
#define FRONTENDS_COMMON_COMMAND_COMMAND_H

#include "frontends/common/command/options.h"

// Runs a command, and returns its exit status. `values` is the struct of the command's options.
typedef int command_run_t(const command_line_t *line, const void *values);

typedef struct {
    const char *name;
    const char *operands; // The operands as the usage line shows them, such as "FILE -o OUT".
    const char *summary;  // One sentence for --help.
    const char *example;  // A complete example command line for --help.
    const option_group_t *options;
    size_t min_operands, max_operands;

    // A command has one of these two: its function, or the name of the helper program that runs it
    // (helper.h).
    command_run_t *run;
    const char *helper;
} command_t;

// Parses `argv` from index `first` on. Returns the struct of the command's options, which the
// caller frees. On failure, this sets `problem` and returns null.
void *command_parse(const command_t *command, char **argv, size_t first, command_line_t *line,
                    problem_t *problem);

// Returns true if the command line has neither too few operands nor too many.
bool command_accepts_operands(const command_t *command, const command_line_t *line);

#endif
