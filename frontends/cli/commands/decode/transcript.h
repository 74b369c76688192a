// Implements `decode` without --raw. It prints what each register access means, while the input is
// being read.
#ifndef FRONTENDS_CLI_COMMANDS_DECODE_TRANSCRIPT_H
#define FRONTENDS_CLI_COMMANDS_DECODE_TRANSCRIPT_H

#include "frontends/common/session/session.h"
#include "frontends/common/time_options.h"

// Runs the session, and prints the accesses in `span` as text or as JSON. Returns the exit status.
int print_transcript(session_t *session, const span_options_t *span, bool json);

#endif
