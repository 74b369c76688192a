// Classifies the programs that a script runs, from their names alone, by how they could affect the
// I2C bus.
#ifndef TRACES_SHELL_PROGRAMS_H
#define TRACES_SHELL_PROGRAMS_H

#include "base/text.h"

typedef enum {
    PROGRAM_HARMLESS,  // A program with no effect on a chip, which needs no warning.
    PROGRAM_CONDITION, // A test of a condition, which cannot be assumed to succeed.
    PROGRAM_UTILITY,   // A common tool that does not run its arguments as commands.
    PROGRAM_GPIO,      // A program that drives a GPIO, which may be wired to SDB.
    PROGRAM_SHELL,     // A shell, which runs the commands on its standard input.
    PROGRAM_RUNNER,    // A program that runs code we cannot see, which may use the bus.
    PROGRAM_UNKNOWN
} program_kind_t;

// Returns true for the kinds of program that are assumed not to run other programs or scripts.
static inline bool never_runs_other_code(program_kind_t kind) {
    return kind <= PROGRAM_GPIO;
}

program_kind_t program_kind(text_t name);

// Removes the program's name from the front of a command's words, and returns it. Wrappers such as
// `sudo` and `timeout 2` are skipped.
text_t take_program_name(text_t *words);

// mentions_a_tool tells whether i2cset, i2cget or i2ctransfer appears anywhere in the text.
// calls_a_tool also requires something that looks like an argument after the name.
bool mentions_a_tool(text_t text);
bool calls_a_tool(text_t text);

#endif
