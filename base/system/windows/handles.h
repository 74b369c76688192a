// Helpers for Windows file handles, shared by the files in this folder. File names are in the
// program's code page, which is31sim.manifest sets to UTF-8.
#ifndef BASE_SYSTEM_WINDOWS_HANDLES_H
#define BASE_SYSTEM_WINDOWS_HANDLES_H

#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <stdbool.h>
#include <windows.h>

// Opens a file without locking it, so that other programs can still use it, as they could on Linux.
// On failure, returns INVALID_HANDLE_VALUE and sets errno.
HANDLE open_shared(const char *path, DWORD access, DWORD creation, DWORD flags);

// Opens a file or a folder without read or write access, just to query its status or its path.
static inline HANDLE open_to_inspect(const char *path) {
    return open_shared(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

static inline HANDLE handle_of(int descriptor) {
    return (HANDLE)_get_osfhandle(descriptor); // NOLINT(performance-no-int-to-ptr)
}

#endif
