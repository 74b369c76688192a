// Runs an is31sim command, such as "check t.trace", on a trace that a test gives as text.
#ifndef TESTS_SIM_DIAGNOSIS_TRACE_COMMAND_H
#define TESTS_SIM_DIAGNOSIS_TRACE_COMMAND_H

#include "tests/support/shell.h"

// Writes the trace to t.trace, and runs an is31sim command that must exit with `status`.
static inline outcome_t on_exits(int status, const char *trace, const char *command) {
    write_file("t.trace", trace);
    return shell_exits(status, "is31sim %s", command);
}

static inline outcome_t on(const char *trace, const char *command) {
    return on_exits(0, trace, command);
}

#endif
