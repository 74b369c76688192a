// The operating-system calls that the tests need, implemented for Linux and for Windows. A test
// that was built for Windows runs under Wine on Linux, so it can still use Linux's shell and tools.
#ifndef TESTS_SUPPORT_HOST_H
#define TESTS_SUPPORT_HOST_H

#include <stdbool.h>

// Runs a command in Linux's shell, in the current folder. Returns its exit status, or -1 if it did
// not exit normally.
int run_on_host(const char *command);

// Creates a folder and changes into it. As for mkdtemp, `name` must end with six Xs, which are
// replaced to make the name unique.
bool enter_new_folder(char *name);

#endif
