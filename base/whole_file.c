#include "base/whole_file.h"

#include <errno.h>
#include <stdlib.h>

enum { FIRST_ROOM = 4096 };

char *read_whole_file(FILE *file, size_t limit, size_t *size) {
    char *bytes = NULL;
    *size = 0;
    for (size_t room = FIRST_ROOM; *size <= limit && (bytes == NULL || !feof(file)); room *= 4) {
        room = room <= limit ? room : limit + 1;
        char *larger = realloc(bytes, room + 1);
        if (larger != NULL) {
            bytes = larger;
            *size += fread(bytes + *size, 1, room - *size, file);
            bytes[*size] = '\0';
        }
        if (larger == NULL || ferror(file)) {
            const int cause = errno;
            free(bytes);
            errno = cause;
            return NULL;
        }
    }
    return bytes;
}
