// Reads all of a file into memory.
#ifndef BASE_WHOLE_FILE_H
#define BASE_WHOLE_FILE_H

#include <stdint.h>
#include <stdio.h>

#define ANY_FILE_SIZE (SIZE_MAX / 8) // A limit that memory runs out before.

// Returns the rest of the file, followed by a NUL that `*size` does not count. The caller frees it.
// Reading stops one byte past `limit`, so that the caller can tell that the file is too large. On
// failure, this returns null and sets errno.
char *read_whole_file(FILE *file, size_t limit, size_t *size);

#endif
