// Turns the commands i2cset, i2cget, i2ctransfer, sleep and usleep into events, following their
// manual pages. The commands may appear in a shell script, or be pasted into a trace.
#ifndef TRACES_NATIVE_I2C_TOOLS_H
#define TRACES_NATIVE_I2C_TOOLS_H

#include "traces/native/parser.h"

// Takes a command's name from the line. A leading `sudo` or `$` prompt is skipped, and so is a
// folder such as /usr/sbin/.
text_t take_command_name(trace_parser_t *parser);

bool is_i2c_tool(text_t name);

// Returns true if the arguments of `sleep` or `usleep` are a single literal time.
bool is_pause(text_t name, text_t arguments);

// Parses the rest of the line as the arguments of the named command, and emits the command's
// events.
bool run_i2c_tool(trace_parser_t *parser, text_t name);

#endif
