// Opens the input that a command line names.
#ifndef FRONTENDS_SESSION_INPUT_H
#define FRONTENDS_SESSION_INPUT_H

#include "frontends/session/output.h"

// For the first operand. Warnings, guesses and progress go to standard error.
session_settings_t input_settings(const options_t *options);

// For output_guard_inputs.
named_files_t input_named_files(const session_t *session);

// Opens the input, hands it to `use`, and closes it. Returns the exit status.
int with_session(const options_t *options, int (*use)(session_t *, const options_t *));

#endif
