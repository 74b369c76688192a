// Interaction with the user at the terminal: asking questions, and catching Ctrl-C and other
// signals.
#ifndef FRONTENDS_HARDWARE_TERMINAL_H
#define FRONTENDS_HARDWARE_TERMINAL_H

#include <stdbool.h>

bool terminal_is_there(void);

// Prints a question, and returns the first letter of the answer in lower case. Returns '\n' for an
// empty line, and 0 at the end of the input or after a signal.
char terminal_ask(const char *question);

// Catches the signals that would normally end the program, so that the chips can be shut down
// first. A caught signal interrupts a sleep or a question, and is returned by caught_signal.
void catch_ending_signals(void);

// Returns the number of the signal that was caught, or 0 if there has been none.
int caught_signal(void);

#endif
