// An input, opened on its board: the first step of every command that reads a file.
#ifndef FRONTENDS_CLI_SESSION_H
#define FRONTENDS_CLI_SESSION_H

#include "frontends/cli/options.h"
#include "sim/sim.h"
#include "traces/trace.h"

typedef struct session session_t;

// The board that --board and --chip describe. It stays empty if neither was given.
bool board_from_options(board_t *board, const options_t *options, problem_t *problem);

// Opens only the trace, with warnings and progress on standard error. Null after a failure.
trace_t *open_trace(const char *path, const options_t *options, bool live, problem_t *problem);

// Opens the input, and takes the board from the options, or the file, or else a guess, which it
// tells on standard error. A board may have no chips. `live` is for following a pipe.
session_t *session_open(const char *path, const options_t *options, bool live, problem_t *problem);
void session_close(session_t *session);

// At power-on, or warmed up by --warm, until something runs it. Add listeners here.
sim_t *session_sim(session_t *session);
trace_t *session_trace(session_t *session);

// Runs the sim up to a moment, events at that very time included; may be called again for a later
// one. Calls sim_finish at the end of the input. False if the input is bad.
bool session_run(session_t *session, moment_t until, problem_t *problem);

// Whether the input has been read to its end, and when that was.
bool session_ended(const session_t *session, uint64_t *end_ns);

// Reads the whole input to find its end, for a caller that must know it before running. It then
// starts afresh, so call it before session_sim. A pipe cannot be read twice, and is refused.
bool session_find_end(session_t *session, uint64_t *end_ns, problem_t *problem);

// For callers that keep the events instead of calling session_run: the next batch, checked against
// the board and not yet applied. `*count` is 0 at the end.
bool session_read(session_t *session, const event_t **events, size_t *count, problem_t *problem);

// sim_apply, and the audio that only the trace knows. `sim` may be a copy of the session's.
void session_apply(const session_t *session, sim_t *sim, const event_t *event);

#endif
