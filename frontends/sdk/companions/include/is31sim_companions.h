// Optional additions to libis31sim. The library itself never writes files, opens a window or
// prints, so the functions that do those things are here. Link with is31sim-companions.
#ifndef IS31SIM_COMPANIONS_H
#define IS31SIM_COMPANIONS_H

#include <is31sim.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct is31sim_companion is31sim_companion;

// Call is31sim_record and is31sim_show after adding the board's chips, and before any transfer, pin
// change or injected fault. After that, they return IS31SIM_BAD_STATE.

// Records everything that happens to the board in a trace file. The file is flushed after each
// transfer, so the recording survives a test that crashes.
IS31SIM_API is31sim_status is31sim_record(is31sim_board *board, const char *path,
                                          is31sim_companion **companion);

// Shows the board in a live window, and slows the simulation to real time while the window is open.
// It starts the program named by $IS31SIM_PROGRAM, or otherwise the `is31sim` on the PATH.
IS31SIM_API is31sim_status is31sim_show(is31sim_board *board, is31sim_companion **companion);

// Does what is31sim_show does, but also works on a board that has already been used. The window
// first plays back everything that has happened so far.
IS31SIM_API is31sim_status is31sim_show_from_start(is31sim_board *board,
                                                   is31sim_companion **companion);

// Returns false once the user has closed the window, or the recording could not be written.
IS31SIM_API bool is31sim_is_open(const is31sim_companion *companion);

// Ends a recording or a window. Call it before freeing the board. A null companion is ignored. If
// standard error is a terminal, it waits for the user to close the window.
//
// A trace cannot go back in time, so a recording or a window stops at an is31sim_restore. This
// function then returns IS31SIM_BAD_STATE.
IS31SIM_API is31sim_status is31sim_finish(is31sim_companion *companion);

// Prints the run's errors and warnings, and any notes of the rules that were passed to
// is31sim_deny_rules. Returns the exit status that `is31sim check` would: 1 for an error or a
// finding of a denied rule, or also for a warning if `strict` is set, and otherwise 0. Returns 2 if
// an argument is null.
IS31SIM_API int is31sim_report(is31sim_board *board, FILE *out, bool strict);

// Compares the run so far with a snapshot file, as --snapshot does, and prints the result. If
// `update` is set, it writes the file instead. Returns an exit status: 0 for success, 1 if the run
// differs, or 2 if the file is missing, damaged or cannot be written. `tolerances` is null, or a
// text such as "time=10%".
IS31SIM_API int is31sim_match_snapshot(is31sim_board *board, const char *path,
                                       const char *tolerances, bool update, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
