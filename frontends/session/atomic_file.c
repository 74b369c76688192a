#include "frontends/session/atomic_file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Unlike realpath, this also follows a link to a file that is yet to be made.
static char *follow_links(const char *path) {
    enum { MAX_LINKS = 40 };
    char name[2 * PATH_MAX];
    char link[PATH_MAX];
    snprintf(name, sizeof name, "%s", path);
    for (int links = 0; links < MAX_LINKS; links++) {
        const ssize_t length = readlink(name, link, sizeof link);
        if (length <= 0) {
            return strdup(name);
        }
        char *slash = strrchr(name, '/');
        char *start = link[0] == '/' || slash == NULL ? name : slash + 1;
        snprintf(start, sizeof name - (size_t)(start - name), "%.*s", (int)length, link);
    }
    errno = ELOOP;
    return NULL;
}

static void copy_permissions(const char *old_file, int descriptor) {
    struct stat old;
    if (stat(old_file, &old) == 0) {
        // Where the old group cannot be kept, its rights must not pass to another.
        const bool owned = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                           fchown(descriptor, (uid_t)-1, old.st_gid) == 0;
        fchmod(descriptor, old.st_mode & (owned ? 0777 : 0707));
    } else {
        const mode_t mask = umask(0);
        umask(mask);
        fchmod(descriptor, 0666 & ~mask);
    }
}

bool atomic_file_open(atomic_file_t *file, const char *path) {
    *file = (atomic_file_t){.target = follow_links(path)};
    if (file->target == NULL || (access(file->target, W_OK) != 0 && errno != ENOENT)) {
        return false;
    }
    const size_t size = strlen(file->target) + sizeof ".XXXXXX";
    char *name = malloc(size);
    if (name == NULL) {
        return false;
    }
    snprintf(name, size, "%s.XXXXXX", file->target);
    const int descriptor = mkstemp(name);
    if (descriptor < 0) {
        free(name);
        return false;
    }
    file->temporary = name;
    copy_permissions(file->target, descriptor);
    file->file = fdopen(descriptor, "wb");
    return file->file != NULL;
}

bool atomic_file_commit(atomic_file_t *file) {
    if (fflush(file->file) != 0 || ferror(file->file) ||
        rename(file->temporary, file->target) != 0) {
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
