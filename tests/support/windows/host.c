#include <direct.h>
#include <errno.h>
#include <process.h>
#include <stdio.h>
#include <string.h>

#include "base/system/paths.h"
#include "base/system/process.h"
#include "tests/support/host.h"

// Runs the command in Linux's shell, through a function of Wine that starts a Linux program and
// waits for it. Wine shows Linux's root as the drive Z:, so that prefix is removed from the folder.
int run_on_host(const char *command) {
    long (*spawn)(const char *const *words, int waits);
    char folder[PATH_MAX];
    if (!load_function("ntdll.dll", "__wine_unix_spawnvp", (void *)&spawn) ||
        !path_resolve(".", folder)) {
        return -1;
    }
    const char *const words[] = {
        "/bin/sh", "-c", "cd \"$0\" && eval \"$1\"", folder + sizeof "Z:" - 1, command, NULL};
    return (int)spawn(words, true);
}

bool enter_new_folder(char *name) {
    enum { DIGITS = 6 };
    char *digits = name + strlen(name) - DIGITS;
    for (unsigned number = (unsigned)_getpid() << 8;; number++) {
        snprintf(digits, DIGITS + 1, "%06X", number & 0xFFFFFF);
        if (_mkdir(name) == 0) {
            return _chdir(name) == 0;
        }
        if (errno != EEXIST) {
            return false;
        }
    }
}
