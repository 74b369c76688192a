// The part that the `replay` and `check` commands share: running the input and printing its report.
#ifndef FRONTENDS_CLI_COMMANDS_RUN_AND_PRINT_H
#define FRONTENDS_CLI_COMMANDS_RUN_AND_PRINT_H

#include "frontends/common/report/report.h"

// Runs a session, and prints its report on standard output. The report is JSON if --json was used,
// and is otherwise printed by `print_text`. On failure, this prints the error and returns null.
const report_t *report_run_and_print(session_t *session, const options_t *options,
                                     void (*print_text)(const report_t *, const options_t *));

#endif
