#include "base/atomic_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/system/files.h"
#include "base/system/paths.h"

bool atomic_file_open(atomic_file_t *file, const char *path) {
    *file = (atomic_file_t){.target = path_follow_links(path)};
    if (file->target == NULL || (access(file->target, W_OK) != 0 && errno != ENOENT)) {
        return false;
    }
    const size_t size = strlen(file->target) + sizeof ".XXXXXX";
    char *name = malloc(size);
    if (name == NULL) {
        return false;
    }
    snprintf(name, size, "%s.XXXXXX", file->target);
    const int descriptor = create_replacement(name, file->target);
    if (descriptor < 0) {
        free(name);
        return false;
    }
    file->temporary = name;
    file->file = fdopen(descriptor, "wb");
    return file->file != NULL;
}

bool atomic_file_commit(atomic_file_t *file) {
    if (fflush(file->file) != 0 || ferror(file->file) ||
        !replace_file(file->target, file->temporary)) {
        return false;
    }
    free(file->temporary);
    file->temporary = NULL;
    return true;
}

void atomic_file_close(atomic_file_t *file) {
    if (file->file != NULL) {
        fclose(file->file);
    }
    if (file->temporary != NULL) {
        unlink(file->temporary);
    }
    free(file->target);
    free(file->temporary);
    *file = (atomic_file_t){0};
}
