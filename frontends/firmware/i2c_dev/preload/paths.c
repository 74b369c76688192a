// The many ways to open /dev/i2c-N, or to ask whether it is there.
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/firmware/i2c_dev/preload/preload.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are lists of parameters

// A mode follows only if a file may be made.
#define OPEN(name, parameters, ...)                                                                \
    STAND_IN int name parameters {                                                                 \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        const bool makes = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;                  \
        const mode_t mode = makes ? va_arg(rest, mode_t) : 0;                                      \
        va_end(rest);                                                                              \
        return is_bus_path(path) ? open_bus(flags) : REAL(name)(__VA_ARGS__, mode);                \
    }

OPEN(open, (const char *path, int flags, ...), path, flags)
OPEN(open64, (const char *path, int flags, ...), path, flags)
OPEN(openat, (int folder, const char *path, int flags, ...), folder, path, flags)
OPEN(openat64, (int folder, const char *path, int flags, ...), folder, path, flags)

// What _FORTIFY_SOURCE makes of them.
#define CHECKED_OPEN(name, parameters, ...)                                                        \
    int name parameters;                                                                           \
    STAND_IN int name parameters {                                                                 \
        return is_bus_path(path) ? open_bus(flags) : REAL(name)(__VA_ARGS__);                      \
    }

CHECKED_OPEN(__open_2, (const char *path, int flags), path, flags)
CHECKED_OPEN(__open64_2, (const char *path, int flags), path, flags)
CHECKED_OPEN(__openat_2, (int folder, const char *path, int flags), folder, path, flags)
CHECKED_OPEN(__openat64_2, (int folder, const char *path, int flags), folder, path, flags)

static FILE *open_stream(const char *mode) {
    return fdopen(open_bus(strchr(mode, '+') ? O_RDWR
                           : mode[0] == 'r'  ? O_RDONLY
                                             : O_WRONLY),
                  mode);
}

STAND_IN FILE *fopen(const char *path, const char *mode) {
    return is_bus_path(path) ? open_stream(mode) : REAL(fopen)(path, mode);
}

STAND_IN FILE *fopen64(const char *path, const char *mode) {
    return is_bus_path(path) ? open_stream(mode) : REAL(fopen64)(path, mode);
}

// /dev/null answers for it: that too is a character device that anyone may use.
#define ENQUIRY(name, parameters, ...)                                                             \
    STAND_IN int name parameters {                                                                 \
        path = is_bus_path(path) ? "/dev/null" : path;                                             \
        return REAL(name)(__VA_ARGS__);                                                            \
    }

ENQUIRY(access, (const char *path, int mode), path, mode)
ENQUIRY(faccessat, (int folder, const char *path, int mode, int flags), folder, path, mode, flags)
ENQUIRY(stat, (const char *path, struct stat *status), path, status)
ENQUIRY(stat64, (const char *path, struct stat64 *status), path, status)
ENQUIRY(lstat, (const char *path, struct stat *status), path, status)
ENQUIRY(lstat64, (const char *path, struct stat64 *status), path, status)
ENQUIRY(fstatat, (int folder, const char *path, struct stat *status, int flags), folder, path,
        status, flags)
ENQUIRY(fstatat64, (int folder, const char *path, struct stat64 *status, int flags), folder, path,
        status, flags)
ENQUIRY(statx, (int folder, const char *path, int flags, unsigned mask, struct statx *status),
        folder, path, flags, mask, status)

// NOLINTEND(bugprone-macro-parentheses)
