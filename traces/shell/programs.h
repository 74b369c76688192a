// What can be told of a program from its name alone.
#ifndef TRACES_SHELL_PROGRAMS_H
#define TRACES_SHELL_PROGRAMS_H

#include "traces/text.h"

typedef enum {
    PROGRAM_HARMLESS, // it changes nothing that a chip could notice, so it needs no warning
    PROGRAM_QUESTION, // it is run for its exit status, so it cannot be taken to succeed
    PROGRAM_UTILITY,  // it runs nothing that its arguments name
    PROGRAM_GPIO,     // it drives a pin, which may be SDB
    PROGRAM_SHELL,    // it runs the commands on its standard input
    PROGRAM_RUNNER,   // it runs code that the script does not show, which may use the bus
    PROGRAM_UNKNOWN
} program_kind_t;

program_kind_t program_kind(text_t name);

// Takes a command's name off its words, past `sudo`, `timeout 2` and their like.
text_t take_program_name(text_t *words);

// Whether i2cset, i2cget or i2ctransfer is named anywhere, and whether arguments follow the name.
bool mentions_a_tool(text_t text);
bool calls_a_tool(text_t text);

#endif
