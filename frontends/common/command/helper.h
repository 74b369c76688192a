// Starts *helpers*, which are separate executables such as is31sim-view. Commands that need large
// libraries, or that work only on Linux, run in a helper. This lets the other commands start
// quickly and build on any system. Helpers are found in the same folder as is31sim, or in the
// installation's lib/is31sim/.
#ifndef FRONTENDS_COMMON_COMMAND_HELPER_H
#define FRONTENDS_COMMON_COMMAND_HELPER_H

#include <limits.h>

#include "frontends/common/command/options.h"

// To run in a helper, a command's `run` function does `return helper_exec("is31sim-view",
// options)`. That replaces the process, so it returns only on failure. The helper's main function
// does `return helper_main(argv, run)`, which parses the options and calls `run`. In the helper,
// argv[0] is the path of is31sim itself.
int helper_exec(const char *name, const options_t *options);
int helper_main(char **argv, int (*run)(const options_t *options));

// A helper that was left out of this build. LEFT_OUT lists them, and ends with a null name.
// frontends/CMakeLists.txt generates the list.
typedef struct {
    const char *name;
    const char *message; // The error to print, which says what is needed to build the helper.
} left_out_t;
extern const left_out_t LEFT_OUT[];

// Looks for a file in the folders where helpers are kept. Returns true, and fills in `path`, if the
// file exists.
bool helper_find(const char *name, const options_t *options, char path[PATH_MAX]);

#endif
