// The reader of shell scripts, as its files share it. A script is read and never run. It is refused
// only where a transfer depends on something that reading cannot tell.
#ifndef TRACES_SHELL_SHELL_H
#define TRACES_SHELL_SHELL_H

#include "traces/native/parser.h"
#include "traces/shell/flow.h"

// A here-document whose lines are still to come.
typedef struct {
    char last_line[NAME_SIZE]; // empty if there is none
    bool is_script;            // its lines are commands, as they go to a shell
} document_t;

typedef struct {
    parser_t parser;
    variables_t variables;
    flow_t flow;
    words_t words, value; // of the command in hand; of an assignment or a redirection
    document_t document;
    bool has_exited, has_transfers;
    occurrences_t left_out; // commands
    char first_left_out[NAME_SIZE];
} shell_t;

// Reads whole commands, with their operators and blocks. False after failing the trace.
bool read_commands(shell_t *shell, text_t line);

// Follows one simple command, which has only words and redirections.
bool follow_command(shell_t *shell, text_t typed, bool in_background);

// Gives up the value of each variable that is named in the text.
void forget_variables_in(shell_t *shell, text_t text);

// Counts a command that is not followed, for a warning at the end.
void leave_out_command(shell_t *shell, text_t name);

// Fails the trace with "this script is only read, and DOUBT cannot be followed". Returns false.
bool refuse_script(shell_t *shell, const char *doubt);

#endif
