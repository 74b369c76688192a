// Starts *helpers*, which are separate executables such as is31sim-view. Commands that need large
// libraries, or that work only on Linux, run in a helper. This lets the other commands start
// quickly and build on any system. Helpers are found in the same folder as is31sim, or in the
// installation's lib/is31sim/.
#ifndef FRONTENDS_COMMON_COMMAND_HELPER_H
#define FRONTENDS_COMMON_COMMAND_HELPER_H

#include <limits.h>

#include "frontends/common/command/command.h"

// Replaces this process with the helper `name`, to run the command `command_name`. It returns only
// on failure. The helper's first argument is the command's name, and the user's own words follow
// unchanged.
int helper_exec(const char *name, const char *command_name, const command_line_t *line);

// The body of a helper's main function. It parses the words again, and calls `run`. is31sim has
// already dealt with --help and with any mistake in them.
int helper_main(char **argv, const command_t *command, command_run_t *run);

// A helper that was left out of this build. LEFT_OUT lists them, and ends with a null name.
// frontends/CMakeLists.txt generates the list.
typedef struct {
    const char *name;
    const char *message; // The error to print, which says what is needed to build the helper.
} left_out_t;
extern const left_out_t LEFT_OUT[];

// Looks for a file in the folders where helpers are kept. Returns true, and fills in `path`, if the
// file exists. `own_path` is that of the command line.
bool helper_find(const char *name, const char *own_path, char path[PATH_MAX]);

#endif
