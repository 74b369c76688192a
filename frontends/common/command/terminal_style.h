// Decides how to draw on the user's terminal: in colour or not, and how wide.
#ifndef FRONTENDS_COMMON_COMMAND_TERMINAL_STYLE_H
#define FRONTENDS_COMMON_COMMAND_TERMINAL_STYLE_H

#include <stdbool.h>
#include <stdio.h>

// Returns true if a stream is a terminal on which to use colour. NO_COLOR and TERM=dumb turn colour
// off.
bool wants_colour(FILE *stream);

// Returns the width of the stream's terminal in characters, or 100 if that is unknown.
unsigned terminal_columns(FILE *stream);

#endif
