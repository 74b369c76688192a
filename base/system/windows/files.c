// Implements base/system/files.h for Windows.
#include "base/system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "base/system/windows/handles.h"

// Sets errno to match the result of GetLastError, and returns false.
static bool fail(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
        errno = ENOENT;
        break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_WRITE_PROTECT:
        errno = EACCES;
        break;
    case ERROR_FILE_EXISTS:
        errno = EEXIST;
        break;
    case ERROR_DISK_FULL:
        errno = ENOSPC;
        break;
    case ERROR_FILENAME_EXCED_RANGE:
        errno = ENAMETOOLONG;
        break;
    default:
        errno = EIO;
    }
    return false;
}

HANDLE open_shared(const char *path, DWORD access, DWORD creation, DWORD flags) {
    HANDLE file = CreateFileA(path, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              NULL, creation, flags, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        fail();
    }
    return file;
}

static int descriptor_of(HANDLE file) {
    return file != INVALID_HANDLE_VALUE ? _open_osfhandle((intptr_t)file, _O_BINARY) : -1;
}

static uint64_t joined(DWORD high, DWORD low) {
    return (uint64_t)high << 32 | low;
}

// Asks Windows directly for a file's status. The C library's stat is of no use here: it reports an
// inode number of 0 for every file, and fails on a folder name that ends with a backslash.
static file_status_t status_of(HANDLE file) {
    enum { NS_PER_FILE_TIME = 100 };
    BY_HANDLE_FILE_INFORMATION found;
    if (file == INVALID_HANDLE_VALUE) {
        return (file_status_t){0};
    }
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &found)) {
        return (file_status_t){.kind = PIPE_OR_DEVICE};
    }
    const FILETIME changed = found.ftLastWriteTime;
    return (file_status_t){
        .kind = found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FOLDER : PLAIN_FILE,
        .volume = found.dwVolumeSerialNumber,
        .number = joined(found.nFileIndexHigh, found.nFileIndexLow),
        .size = joined(found.nFileSizeHigh, found.nFileSizeLow),
        .changed_ns = joined(changed.dwHighDateTime, changed.dwLowDateTime) * NS_PER_FILE_TIME};
}

file_status_t file_status(const char *path) {
    HANDLE file = open_to_inspect(path);
    const file_status_t status = status_of(file);
    if (file != INVALID_HANDLE_VALUE) {
        CloseHandle(file);
    }
    return status;
}

file_status_t descriptor_status(int descriptor) {
    return status_of(handle_of(descriptor));
}

int open_for_reading(const char *path) {
    // Check for a folder first, because Windows would report it only as "access denied".
    if (is_folder(path)) {
        errno = EISDIR;
        return -1;
    }
    return descriptor_of(open_shared(path, GENERIC_READ, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL));
}

// Creates a file with a unique name, as mkstemp does. The last six characters of the name become a
// hex number, which starts from the thread id and the time, and counts up until the name is unused.
static int create_unique(char *name, DWORD flags) {
    enum { DIGITS = 6, ATTEMPTS = 1000 };
    const DWORD first = GetCurrentThreadId() * ATTEMPTS + GetTickCount();
    char *digits = name + strlen(name) - DIGITS;
    for (DWORD attempt = 0; attempt < ATTEMPTS; attempt++) {
        snprintf(digits, DIGITS + 1, "%06lX", (first + attempt) & 0xFFFFFF);
        HANDLE file = open_shared(name, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, flags);
        if (file != INVALID_HANDLE_VALUE || errno != EEXIST) {
            return descriptor_of(file);
        }
    }
    return -1;
}

// The permissions are not copied on Windows. The new file inherits those of its folder, as the old
// file almost certainly did.
int create_replacement(char *name, const char *old_file) {
    (void)old_file;
    return create_unique(name, FILE_ATTRIBUTE_NORMAL);
}

bool replace_file(const char *old_file, const char *replacement) {
    return MoveFileExA(replacement, old_file, MOVEFILE_REPLACE_EXISTING) || fail();
}

FILE *temporary_file(void) {
    static const char NAME[] = "is31sim-XXXXXX";
    char path[MAX_PATH + sizeof NAME];
    const DWORD length = GetTempPathA(MAX_PATH, path);
    if (length == 0 || length >= MAX_PATH) {
        errno = ENOENT;
        return NULL;
    }
    memcpy(path + length, NAME, sizeof NAME);
    const int descriptor =
        create_unique(path, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
    return descriptor >= 0 ? fdopen(descriptor, "w+b") : NULL;
}

static OVERLAPPED position_at(uint64_t offset) {
    return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

bool read_at(FILE *file, uint64_t offset, void *into, size_t count) {
    OVERLAPPED position = position_at(offset);
    DWORD done;
    return (ReadFile(handle_of(fileno(file)), into, (DWORD)count, &done, &position) || fail()) &&
           done == count;
}

bool write_at(FILE *file, uint64_t offset, const void *bytes, size_t count) {
    OVERLAPPED position = position_at(offset);
    DWORD done;
    return (WriteFile(handle_of(fileno(file)), bytes, (DWORD)count, &done, &position) || fail()) &&
           done == count;
}

// Polls the pipe every millisecond, because Windows cannot wait for data on a pipe without reading
// it.
bool input_stays_silent(int descriptor, int milliseconds) {
    const ULONGLONG end = GetTickCount64() + (ULONGLONG)milliseconds;
    DWORD waiting = 0;
    while (PeekNamedPipe(handle_of(descriptor), NULL, 0, NULL, &waiting, NULL) && waiting == 0) {
        if (GetTickCount64() >= end) {
            return true;
        }
        Sleep(1);
    }
    return false;
}

void *allocate_large_buffer(size_t size) {
    return malloc(size);
}
