// A file that appears whole or not at all: it is written under another name, and then takes the old
// file's place. A symbolic link is written through, and a file that is replaced keeps its mode.
#ifndef FRONTENDS_SESSION_ATOMIC_FILE_H
#define FRONTENDS_SESSION_ATOMIC_FILE_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    char *target;    // the path, with its links followed
    char *temporary; // null unless such a file exists
} atomic_file_t;

// Where these fail, errno says why.
bool atomic_file_open(atomic_file_t *file, const char *path);
bool atomic_file_commit(atomic_file_t *file);

// Always call it last. It removes a file that was not committed, and does nothing to a zeroed one.
void atomic_file_close(atomic_file_t *file);

#endif
