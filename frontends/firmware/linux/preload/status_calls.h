// Macros that define the replacements for stat, lstat, fstat and fstatat. They are used once for
// each variant of struct stat in the C library.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_STATUS_CALLS_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_STATUS_CALLS_H

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "frontends/firmware/linux/preload/open_file.h"
#include "frontends/firmware/linux/preload/redirect.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and lists of parameters

#define STATUS(name, parameters, ...)                                                              \
    STAND_IN int name parameters {                                                                 \
        const int result = REAL(name)(__VA_ARGS__);                                                \
        const node_t *node = result == 0 ? node_of(status->st_dev, status->st_ino) : NULL;         \
        if (node != NULL) {                                                                        \
            status->st_mode = S_IFCHR | NODE_PERMISSIONS;                                          \
            status->st_dev = node->file.device;                                                    \
            status->st_ino = (__typeof__(status->st_ino))node->file.inode;                         \
            status->st_rdev = makedev(node->major, node->minor);                                   \
        }                                                                                          \
        return result;                                                                             \
    }

#define STATUS_CALLS(suffix, status_t)                                                             \
    STATUS(stat##suffix, (const char *path, status_t *status), REDIRECT(AT_FDCWD, path), status)   \
    STATUS(lstat##suffix, (const char *path, status_t *status), REDIRECT(AT_FDCWD, path), status)  \
    STATUS(fstat##suffix, (int descriptor, status_t *status), descriptor, status)                  \
    STATUS(fstatat##suffix, (int folder, const char *path, status_t *status, int flags), folder,   \
           REDIRECT(folder, path), status, flags)

// NOLINTEND(bugprone-macro-parentheses)

#endif
