// Implements the functions of base/system/paths.h that depend on the system, for POSIX.
#include "base/system/paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool is_path_separator(char character) {
    return character == '/';
}

bool path_is_absolute(const char *path) {
    return path[0] == '/';
}

bool path_resolve(const char *path, char resolved[PATH_MAX]) {
    return realpath(path, resolved) != NULL;
}

char *path_follow_links(const char *path) {
    enum { MAX_LINKS = 40 };
    char name[2 * PATH_MAX];
    char link[PATH_MAX];
    snprintf(name, sizeof name, "%s", path);
    for (int links = 0; links < MAX_LINKS; links++) {
        const ssize_t length = readlink(name, link, sizeof link);
        if (length <= 0) {
            return strdup(name);
        }
        const size_t kept = path_is_absolute(link) ? 0 : path_folder_length(name);
        snprintf(name + kept, sizeof name - kept, "%.*s", (int)length, link);
    }
    errno = ELOOP;
    return NULL;
}
