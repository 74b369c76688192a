// Opens a session for the input file on a command line, with the settings that its options ask for.
#ifndef FRONTENDS_COMMON_INPUT_INPUT_H
#define FRONTENDS_COMMON_INPUT_INPUT_H

#include "frontends/common/command/output.h"

// Returns the session settings for reading the first operand. With these settings, warnings,
// guesses and progress are printed on standard error.
session_settings_t input_settings(const options_t *options);

// Returns the other files that the input refers to, such as its board file, to pass to
// output_guard_inputs.
named_files_t input_named_files(const session_t *session);

// Opens the input, calls `use` with the session, and closes it. Returns the exit status from `use`,
// or STATUS_BAD_INPUT if the input cannot be opened.
int with_session(const options_t *options, int (*use)(session_t *, const options_t *));

#endif
