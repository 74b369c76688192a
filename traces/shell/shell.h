// The state and functions that the files of the shell script reader share. The reader never runs a
// script: it works out the transfers from the text. It rejects a script only if a transfer depends
// on something that cannot be known without running it.
#ifndef TRACES_SHELL_SHELL_H
#define TRACES_SHELL_SHELL_H

#include "traces/native/parser.h"
#include "traces/shell/flow.h"

// A here-document whose lines have not all been read yet.
typedef struct {
    char last_line[NAME_SIZE]; // The line that ends the here-document, or empty if none is open.
    bool is_script;            // The here-document is fed to a shell, so its lines are commands.
} here_document_t;

typedef struct {
    trace_parser_t parser;
    variables_t variables;
    flow_t flow;
    // Buffers for the expanded words of the current command, and for the value of one assignment or
    // redirection.
    words_t words, value;
    here_document_t document;
    bool has_exited, has_transfers;
    occurrences_t skipped; // The commands that were skipped.
    char first_skipped[NAME_SIZE];
} shell_t;

// Parses one or more complete commands, with their operators and blocks, and works out their
// effects. Returns false after reporting an error.
bool read_commands(shell_t *shell, text_t line);

// Works out the effect of one simple command, which consists only of words and redirections.
bool follow_command(shell_t *shell, text_t typed, bool in_background);

// Marks every variable that is named in the text as having an unknown value.
void forget_variables_in(shell_t *shell, text_t text);

// Counts a command that is skipped, so that one warning at the end can report all such commands.
void note_skipped_command(shell_t *shell, text_t name);

// Stops the reading with an error that says that is31sim cannot follow something without running
// the script. The text argument names that thing. Returns false.
bool refuse_script(shell_t *shell, const char *uncertainty);

#endif
