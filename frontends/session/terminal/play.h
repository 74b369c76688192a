#ifndef FRONTENDS_SESSION_TERMINAL_PLAY_H
#define FRONTENDS_SESSION_TERMINAL_PLAY_H

#include "frontends/session/input.h"

// Plays the input to its end, in real time. Without a colour terminal it prints a picture for each
// of the first seconds, and the last one, at once. Returns the exit status.
int play_in_terminal(session_t *session, const options_t *options);

#endif
