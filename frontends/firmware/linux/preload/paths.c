// Replaces open, fopen, access, readlink and the other functions that take a path. Paths of the
// simulated devices, and of their entries in /sys, are redirected into the overlay.
#include "frontends/firmware/linux/preload/narrow_types.h"

#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/open_file.h"
#include "frontends/firmware/linux/preload/redirect.h"
#include "frontends/firmware/linux/preload/streams.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are lists of parameters

// Checks whether a new descriptor refers to a simulated device. Every open is checked, because a
// path such as /dev/stdout can also lead to one.
static int after_open(int descriptor) {
    if (open_file_adopt(descriptor)) {
        streams_attach();
    }
    return descriptor;
}

// Defines the replacement for open or openat. The optional mode argument is present only if the
// flags may create a file.
#define OPEN(name, folder, parameters, ...)                                                        \
    STAND_IN int name parameters {                                                                 \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        const bool makes = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;                  \
        const mode_t mode = makes ? va_arg(rest, mode_t) : 0;                                      \
        va_end(rest);                                                                              \
        path = REDIRECT(folder, path);                                                             \
        return after_open(REAL(name)(__VA_ARGS__, mode));                                          \
    }

// Defines one of the checked versions of open that a program built with _FORTIFY_SOURCE calls.
#define CHECKED_OPEN(name, folder, parameters, ...)                                                \
    int name parameters;                                                                           \
    STAND_IN int name parameters {                                                                 \
        path = REDIRECT(folder, path);                                                             \
        return after_open(REAL(name)(__VA_ARGS__));                                                \
    }

#define OPEN_STREAM(name, parameters, ...)                                                         \
    STAND_IN FILE *name parameters {                                                               \
        path = REDIRECT(AT_FDCWD, path);                                                           \
        FILE *opened = REAL(name)(__VA_ARGS__);                                                    \
        after_open(opened != NULL ? fileno(opened) : -1);                                          \
        return opened;                                                                             \
    }

#define OPENERS(suffix)                                                                            \
    OPEN(open##suffix, AT_FDCWD, (const char *path, int flags, ...), path, flags)                  \
    OPEN(openat##suffix, folder, (int folder, const char *path, int flags, ...), folder, path,     \
         flags)                                                                                    \
    CHECKED_OPEN(__open##suffix##_2, AT_FDCWD, (const char *path, int flags), path, flags)         \
    CHECKED_OPEN(__openat##suffix##_2, folder, (int folder, const char *path, int flags), folder,  \
                 path, flags)                                                                      \
    OPEN_STREAM(fopen##suffix, (const char *path, const char *mode), path, mode)                   \
    OPEN_STREAM(freopen##suffix, (const char *path, const char *mode, FILE *stream), path, mode,   \
                stream)                                                                            \
    STAND_IN int creat##suffix(const char *path, mode_t mode) {                                    \
        return open##suffix(path, O_WRONLY | O_CREAT | O_TRUNC, mode);                             \
    }

OPENERS()
OPENERS(64)

#define PATH_QUERY(type, name, folder, parameters, ...)                                            \
    STAND_IN type name parameters {                                                                \
        path = REDIRECT(folder, path);                                                             \
        return REAL(name)(__VA_ARGS__);                                                            \
    }

PATH_QUERY(int, access, AT_FDCWD, (const char *path, int mode), path, mode)
PATH_QUERY(int, eaccess, AT_FDCWD, (const char *path, int mode), path, mode)
PATH_QUERY(int, euidaccess, AT_FDCWD, (const char *path, int mode), path, mode)
PATH_QUERY(int, faccessat, folder, (int folder, const char *path, int mode, int flags), folder,
           path, mode, flags)
PATH_QUERY(int, chdir, AT_FDCWD, (const char *path), path)
PATH_QUERY(ssize_t, readlink, AT_FDCWD, (const char *path, char *text, size_t room), path, text,
           room)
PATH_QUERY(ssize_t, readlinkat, folder, (int folder, const char *path, char *text, size_t room),
           folder, path, text, room)
PATH_QUERY(ssize_t, getxattr, AT_FDCWD,
           (const char *path, const char *key, void *value, size_t room), path, key, value, room)
PATH_QUERY(ssize_t, lgetxattr, AT_FDCWD,
           (const char *path, const char *key, void *value, size_t room), path, key, value, room)
PATH_QUERY(ssize_t, listxattr, AT_FDCWD, (const char *path, char *keys, size_t room), path, keys,
           room)
PATH_QUERY(ssize_t, llistxattr, AT_FDCWD, (const char *path, char *keys, size_t room), path, keys,
           room)

// NOLINTEND(bugprone-macro-parentheses)

STAND_IN char *realpath(const char *restrict path, char *restrict resolved) {
    const char *redirected = REDIRECT(AT_FDCWD, path);
    char *found = REAL(realpath)(redirected, resolved);
    const char *overlay = redirected != path ? shared_state()->overlay : NULL;
    if (found != NULL && overlay != NULL && strncmp(found, overlay, strlen(overlay)) == 0) {
        memmove(found, found + strlen(overlay), strlen(found) - strlen(overlay) + 1);
    }
    return found;
}

// A program built with _FORTIFY_SOURCE calls this function instead of realpath.
char *__realpath_chk(const char *path, char *resolved, size_t room);
STAND_IN char *__realpath_chk(const char *path, char *resolved, size_t room) {
    return room >= PATH_MAX ? realpath(path, resolved) : REAL(__realpath_chk)(path, resolved, room);
}
