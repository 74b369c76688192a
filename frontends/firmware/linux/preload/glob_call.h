// A macro that defines the replacement for glob. It is used once for each variant of glob_t in the
// C library.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_GLOB_CALL_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_GLOB_CALL_H

#include <dirent.h>
#include <glob.h>
#include <sys/stat.h>

#include "frontends/firmware/linux/preload/stand_in.h"

static inline void close_folder(void *folder) {
    closedir(folder);
}

// NOLINTBEGIN(bugprone-macro-parentheses): an argument is a type

// glibc's glob calls its internal readdir, and so would not list the simulated devices. With
// GLOB_ALTDIRFUNC it calls our replacements instead.
#define GLOB(suffix, found_t)                                                                      \
    static void *open_folder##suffix(const char *path) {                                           \
        return opendir(path);                                                                      \
    }                                                                                              \
    static struct dirent##suffix *read_folder##suffix(void *folder) {                              \
        return readdir##suffix(folder);                                                            \
    }                                                                                              \
    STAND_IN int glob##suffix(const char *restrict pattern, int flags,                             \
                              int (*on_error)(const char *, int), found_t *restrict found) {       \
        if (found != NULL && !(flags & GLOB_ALTDIRFUNC)) {                                         \
            found->gl_opendir = open_folder##suffix;                                               \
            found->gl_readdir = read_folder##suffix;                                               \
            found->gl_closedir = close_folder;                                                     \
            found->gl_stat = stat##suffix;                                                         \
            found->gl_lstat = lstat##suffix;                                                       \
        }                                                                                          \
        return REAL(glob##suffix)(pattern, flags | GLOB_ALTDIRFUNC, on_error, found);              \
    }

// NOLINTEND(bugprone-macro-parentheses)

#endif
