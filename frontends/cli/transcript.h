// `decode`: what each message meant, printed as the input streams by.
#ifndef FRONTENDS_CLI_TRANSCRIPT_H
#define FRONTENDS_CLI_TRANSCRIPT_H

#include "frontends/session/input.h"

// Returns the exit status.
int print_transcript(session_t *session, const options_t *options);

#endif
