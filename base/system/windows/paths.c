// Implements the functions of base/system/paths.h that depend on the system, for Windows.
#include "base/system/paths.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/system/windows/handles.h"

bool is_path_separator(char character) {
    return character == '/' || character == '\\';
}

bool path_is_absolute(const char *path) {
    return is_path_separator(path[0]) || (isalpha((unsigned char)path[0]) && path[1] == ':');
}

// Stores the path of an open file in its usual form. Windows returns \\?\C:\folder for C:\folder,
// and \\?\UNC\server\folder for \\server\folder, so those prefixes are removed.
static bool find_final_path(HANDLE file, char path[PATH_MAX]) {
    static const char LOCAL[] = "\\\\?\\";
    static const char REMOTE[] = "\\\\?\\UNC\\";
    char found[PATH_MAX + sizeof REMOTE];
    const DWORD length = GetFinalPathNameByHandleA(file, found, sizeof found, 0);
    if (length == 0 || length >= sizeof found) {
        return false;
    }
    if (strncmp(found, REMOTE, strlen(REMOTE)) == 0) {
        return snprintf(path, PATH_MAX, "//%s", found + strlen(REMOTE)) < PATH_MAX;
    }
    return snprintf(path, PATH_MAX, "%s", found + strlen(LOCAL)) < PATH_MAX;
}

// Some drives cannot report a path with its links resolved, so fall back on the plain absolute
// path. Also, a program that uses libis31sim may have a code page that cannot represent the name of
// the current folder. Windows then puts question marks in the result, and we return the original
// path instead.
bool path_resolve(const char *path, char resolved[PATH_MAX]) {
    HANDLE file = open_to_inspect(path);
    if (file == INVALID_HANDLE_VALUE) {
        return false;
    }
    const bool found = find_final_path(file, resolved) || _fullpath(resolved, path, PATH_MAX);
    CloseHandle(file);
    if (found && strchr(resolved, '?') != NULL) {
        snprintf(resolved, PATH_MAX, "%s", path);
    }
    for (char *at = resolved; found && (at = strchr(at, '\\')) != NULL;) {
        *at = '/';
    }
    return found;
}

char *path_follow_links(const char *path) {
    char resolved[PATH_MAX];
    return strdup(path_resolve(path, resolved) ? resolved : path);
}
