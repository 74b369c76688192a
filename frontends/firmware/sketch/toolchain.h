// Finds the host's compilers, chooses their flags, locates the shim's headers and libraries, and
// runs the compilers.
#ifndef FRONTENDS_FIRMWARE_SKETCH_TOOLCHAIN_H
#define FRONTENDS_FIRMWARE_SKETCH_TOOLCHAIN_H

#include "base/problem.h"
#include "frontends/firmware/sketch/files.h"

typedef struct {
    const char *core;
    // The first words of each command: the compiler and its flags.
    string_list_t compile_c, compile_cpp, link;
    string_list_t shim_folders, shim_archives;
    string_list_t link_end;
} toolchain_t;

// `core_name` is the Arduino core to build for, and `own_path` is that of the command line.
bool toolchain_find(toolchain_t *toolchain, const char *core_name, const char *own_path,
                    problem_t *problem);

typedef enum { TOOL_SUCCEEDED, TOOL_FAILED, TOOL_NOT_STARTED } tool_result_t;
// run_tool runs a command in the C locale, and sends all its output to the file `log`.
tool_result_t run_tool(const string_list_t *command, const char *log, problem_t *problem);

// Returns the name of the header that the compiler's output reports as missing, or null if there is
// none.
const char *missing_header_in(const char *output);

#endif
