// Sets up the standard streams, and finds out about the terminal or Windows console that they may
// be connected to.
#ifndef BASE_SYSTEM_TERMINAL_H
#define BASE_SYSTEM_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

// Call this at the start of main. It makes the standard streams binary, and makes a Windows console
// show them as UTF-8. Afterwards, stdout and stderr may need fflush even on a terminal.
void prepare_standard_streams(void);

bool is_terminal(FILE *stream);

// Returns true if the stream is a terminal that supports the ANSI escape sequences for colour and
// cursor movement.
bool terminal_obeys_sequences(FILE *stream);

// Returns the width of the terminal in characters, or 0 if the width is not known.
unsigned terminal_width(FILE *stream);

#endif
