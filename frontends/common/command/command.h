// The description of a command. Each command defines `const command_t NAME_command`.
#ifndef FRONTENDS_COMMON_COMMAND_COMMAND_H
#define FRONTENDS_COMMON_COMMAND_COMMAND_H

#include "frontends/common/command/options.h"

typedef struct {
    const char *name;
    const char *operands; // The operands as the usage line shows them, such as "FILE -o OUT".
    const char *summary;  // One sentence for --help.
    const char *example;  // A complete example command line for --help.
    unsigned groups;      // The options that the command accepts, as option_group_t bits.
    size_t min_operands, max_operands;
    int (*run)(const options_t *options); // Runs the command, and returns its exit status.
} command_t;

#endif
