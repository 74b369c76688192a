// Implements `decode` without --raw. It prints what each register access means, while the input is
// being read.
#ifndef FRONTENDS_CLI_COMMANDS_DECODE_TRANSCRIPT_H
#define FRONTENDS_CLI_COMMANDS_DECODE_TRANSCRIPT_H

#include "frontends/common/input/input.h"

// Runs the session, and prints its accesses as text or as JSON. Returns the exit status.
int print_transcript(session_t *session, const options_t *options);

#endif
