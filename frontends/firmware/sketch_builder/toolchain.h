// The host's compilers, and the shim's headers and libraries that they are given.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_TOOLCHAIN_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_TOOLCHAIN_H

#include "frontends/firmware/sketch_builder/files.h"
#include "frontends/session/options.h"

typedef struct {
    const char *core;
    string_list_t compile_c, compile_cpp, link; // how each command starts
    string_list_t shim_folders, shim_archives;
    string_list_t link_end;
} toolchain_t;

bool toolchain_find(toolchain_t *toolchain, const options_t *options, problem_t *problem);

// Runs a command in the C locale, with all its output going to the file `log`.
typedef enum { TOOL_SUCCEEDED, TOOL_FAILED, TOOL_NOT_STARTED } tool_result_t;
tool_result_t run_tool(const string_list_t *command, const char *log, problem_t *problem);

// The header that a compiler's output says it could not find, or null.
const char *missing_header_in(const char *output);

#endif
