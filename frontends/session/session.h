// An input, opened on its board: the first step of every command that simulates a file.
#ifndef FRONTENDS_SESSION_SESSION_H
#define FRONTENDS_SESSION_SESSION_H

#include "frontends/cli/options.h"
#include "sim/sim.h"
#include "traces/trace.h"

typedef struct session session_t;

// Opens the input, hands it to `use`, and closes it. Returns the exit status. The board comes from
// the options, or the file, or else a guess, which is told on standard error unless --raw asks for
// the bus alone. A board may have no chips.
int with_session(const options_t *options, int (*use)(session_t *, const options_t *));

// The two halves of with_session. The options must outlive the session. Null if it failed.
session_t *session_open(const options_t *options, problem_t *problem);
void session_close(session_t *session);

// At power-on until session_run. Add listeners here.
sim_t *session_sim(session_t *session);
const board_t *session_board(const session_t *session);
const trace_t *session_trace(const session_t *session);
const trace_info_t *session_input(const session_t *session);

// Runs the sim up to a moment, events at that very time included; may be called again for a later
// one. False if the input is bad.
bool session_run(session_t *session, moment_t until, problem_t *problem);

// For a listener: session_run returns after the event under way, at its time.
void session_pause(session_t *session);

// Whether the input has been run to its end, and the time of the last event so far.
bool session_ended(const session_t *session, uint64_t *end_ns);

#endif
