// Splits a line of a shell script into simple commands, with their quotes, plain variables and
// redirections worked out. It stops at whatever it cannot be sure of.
#ifndef TRACES_EXPORTS_SHELL_WORDS_H
#define TRACES_EXPORTS_SHELL_WORDS_H

#include "traces/text.h"

enum { MAX_VARIABLES = 256, VARIABLE_NAME_SIZE = 48, VARIABLE_SIZE = 1024, COMMAND_SIZE = 1 << 14 };

typedef struct {
    char name[VARIABLE_NAME_SIZE], value[VARIABLE_SIZE];
} variable_t;

// It starts zeroed.
typedef struct {
    size_t variable_count;
    variable_t variables[MAX_VARIABLES];
    size_t length;
    char words[COMMAND_SIZE];
} shell_t;

typedef enum { THEN_NEXT, THEN_IF_SUCCESS, THEN_PIPE } command_end_t;

typedef struct {
    text_t words;    // parted by blanks; empty if it only sets variables
    bool is_inexact; // a word is empty, holds a blank, or has a variable whose value is not known
    command_end_t end;
    const char *doubt; // null, or what stopped the reading
} shell_command_t;

// Takes the next command off the line. Its words last until the next call.
shell_command_t shell_next_command(shell_t *shell, text_t *line);

#endif
