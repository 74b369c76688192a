// Implements `view --terminal`, which plays an input in the terminal instead of a window.
#ifndef FRONTENDS_CLI_COMMANDS_TERMINAL_PLAY_H
#define FRONTENDS_CLI_COMMANDS_TERMINAL_PLAY_H

#include "frontends/common/input/input.h"

// Plays the input to its end in real time, and returns the exit status. If standard output is not a
// colour terminal, it does not wait. It prints the duties at each of the first ten seconds, and
// then at the end.
int play_in_terminal(session_t *session, const options_t *options);

#endif
