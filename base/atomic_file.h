// Writes a file so that it either appears complete or does not appear at all. The data goes to a
// temporary file, which replaces the target at the end. If the target is a symbolic link, the file
// that it points to is replaced. A replaced file keeps its permissions.
#ifndef BASE_ATOMIC_FILE_H
#define BASE_ATOMIC_FILE_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    char *target;    // The path of the file to replace, with symbolic links resolved.
    char *temporary; // The path of the temporary file, or null if there is none.
} atomic_file_t;

// Create the temporary file, and move it into place. On failure, both return false and set errno.
bool atomic_file_open(atomic_file_t *file, const char *path);
bool atomic_file_commit(atomic_file_t *file);

// Closes the file, and deletes it if it was not committed. Always call this last, even after a
// failure. It does nothing to a zeroed struct.
void atomic_file_close(atomic_file_t *file);

#endif
