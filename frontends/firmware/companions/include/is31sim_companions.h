// Optional companions of libis31sim, which do what it never does: write files, start a window and
// print. Link with is31sim-companions.
#ifndef IS31SIM_COMPANIONS_H
#define IS31SIM_COMPANIONS_H

#include <is31sim.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct is31sim_companion is31sim_companion;

// Both start on a board that is set up, and still fresh: before any transfer, pin or fault.

// Writes all that happens as a trace. Each transfer is flushed, so a test that crashes keeps it.
IS31SIM_API is31sim_status is31sim_record(is31sim_board *board, const char *path,
                                          is31sim_companion **companion);

// Shows the board in a window, and holds it to the wall clock's pace while that is open. It starts
// the `is31sim` on the PATH, or $IS31SIM_PROGRAM.
IS31SIM_API is31sim_status is31sim_show(is31sim_board *board, is31sim_companion **companion);

// The same on a board that has been used: the window first plays what has happened so far.
IS31SIM_API is31sim_status is31sim_show_from_start(is31sim_board *board,
                                                   is31sim_companion **companion);

// False once the user has closed the window, or a recording has failed.
IS31SIM_API bool is31sim_is_open(const is31sim_companion *companion);

// Ends either, before the board is freed; null does nothing. On a terminal, it waits for the user
// to close a window. A trace cannot go back in time, so both end at an is31sim_restore, and this
// then gives IS31SIM_BAD_STATE.
IS31SIM_API is31sim_status is31sim_finish(is31sim_companion *companion);

// Prints the errors, the warnings and any denied notes. It gives an exit status as `is31sim check`
// does: 1 for an error or a denied rule, or if `strict` for a warning too, and otherwise 0. A null
// argument gives 2.
IS31SIM_API int is31sim_report(is31sim_board *board, FILE *out, bool strict);

// Holds the run so far against a snapshot file, as --snapshot does, or if `update` writes that
// file. It prints the outcome, and gives an exit status: 0, 1 if the run differs, or 2 if the file
// is missing or damaged. `tolerances` is null, or a text such as "time=10%".
IS31SIM_API int is31sim_match_snapshot(is31sim_board *board, const char *path,
                                       const char *tolerances, bool update, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
