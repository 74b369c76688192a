#ifndef FRONTENDS_CLI_RUN_AND_PRINT_H
#define FRONTENDS_CLI_RUN_AND_PRINT_H

#include "frontends/session/report/report.h"

// Runs a session, and prints the report on standard output: as JSON if the options ask for that,
// and else with `print_text`. Null if it failed, and has said why.
const report_t *report_run_and_print(session_t *session, const options_t *options,
                                     void (*print_text)(const report_t *, const options_t *));

#endif
