// Replaces stat and its variants, so that a simulated device node appears as a character device.
#include "frontends/firmware/linux/preload/narrow_types.h"

#include "frontends/firmware/linux/preload/status_calls.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and lists of parameters

// Defines one of __xstat and its variants, which a program built for glibc older than 2.33 calls
// instead of stat.
#define OLD_NAME(name, parameters, call)                                                           \
    int name parameters;                                                                           \
    STAND_IN int name parameters {                                                                 \
        (void)version;                                                                             \
        return call;                                                                               \
    }

#define OLD_STATUS_CALLS(suffix, status_t)                                                         \
    OLD_NAME(__xstat##suffix, (int version, const char *path, status_t *status),                   \
             stat##suffix(path, status))                                                           \
    OLD_NAME(__lxstat##suffix, (int version, const char *path, status_t *status),                  \
             lstat##suffix(path, status))                                                          \
    OLD_NAME(__fxstat##suffix, (int version, int descriptor, status_t *status),                    \
             fstat##suffix(descriptor, status))                                                    \
    OLD_NAME(__fxstatat##suffix,                                                                   \
             (int version, int folder, const char *path, status_t *status, int flags),             \
             fstatat##suffix(folder, path, status, flags))

STATUS_CALLS(, struct stat)
STATUS_CALLS(64, struct stat64)
OLD_STATUS_CALLS(, struct stat)
OLD_STATUS_CALLS(64, struct stat64)

// NOLINTEND(bugprone-macro-parentheses)

STAND_IN int statx(int folder, const char *restrict path, int flags, unsigned mask,
                   struct statx *restrict status) {
    const int result = REAL(statx)(folder, REDIRECT(folder, path), flags, mask, status);
    const node_t *node =
        result == 0
            ? node_of(makedev(status->stx_dev_major, status->stx_dev_minor), status->stx_ino)
            : NULL;
    if (node != NULL) {
        status->stx_mode = S_IFCHR | NODE_PERMISSIONS;
        status->stx_dev_major = major(node->file.device);
        status->stx_dev_minor = minor(node->file.device);
        status->stx_ino = node->file.inode;
        status->stx_rdev_major = node->major;
        status->stx_rdev_minor = node->minor;
    }
    return result;
}
