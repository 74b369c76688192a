// What i2cset, i2cget, i2ctransfer and sleep do, by their manual pages.
#ifndef TRACES_EXPORTS_I2C_TOOLS_H
#define TRACES_EXPORTS_I2C_TOOLS_H

#include "traces/native/parser.h"

// Null if the word, which may be a path, names none of them. The function takes the arguments.
bool (*i2c_tool_named(text_t word))(parser_t *parser);

#endif
