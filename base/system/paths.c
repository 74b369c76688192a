#include "base/system/paths.h"

#include <string.h>

size_t path_folder_length(const char *path) {
    size_t length = strlen(path);
    while (length > 0 && !is_path_separator(path[length - 1])) {
        length--;
    }
    return length;
}

const char *path_file_name(const char *path) {
    const char *name = path + path_folder_length(path);
    return *name != '\0' ? name : path;
}
