// Implements `convert` for a C header or a Python file. The input's traffic to the LED drivers is
// written as a table, with code that lets firmware play it again.
#ifndef FRONTENDS_CLI_COMMANDS_CONVERT_FIRMWARE_EXPORT_H
#define FRONTENDS_CLI_COMMANDS_CONVERT_FIRMWARE_EXPORT_H

#include "frontends/common/session/session.h"

// Runs the session, and writes the file at `path`. `max_burst` is the longest write, or 0 for the
// default. Returns the exit status.
int export_to_firmware(session_t *session, const char *path, size_t max_burst);

#endif
