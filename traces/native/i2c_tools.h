// What i2cset, i2cget, i2ctransfer, sleep and usleep do, by their manual pages. They may stand in a
// script, or be pasted into a trace.
#ifndef TRACES_NATIVE_I2C_TOOLS_H
#define TRACES_NATIVE_I2C_TOOLS_H

#include "traces/native/parser.h"

// Takes a command's first word, without its folder or a `sudo` before it.
text_t take_command_name(parser_t *parser);

bool is_i2c_tool(text_t name);

// Whether `sleep` or `usleep` has one plain time for its argument.
bool is_pause(text_t name, text_t arguments);

// Takes all the arguments.
bool run_i2c_tool(parser_t *parser, text_t name);

#endif
