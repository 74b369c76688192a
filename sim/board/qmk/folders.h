// A keyboard's folder, and those above it that it inherits from.
#ifndef SIM_BOARD_QMK_FOLDERS_H
#define SIM_BOARD_QMK_FOLDERS_H

#include <limits.h>
#include <stddef.h>

#include "sim/board/qmk/c_source.h"
#include "sim/problem.h"

enum { MAX_FOLDERS = 8 };

typedef struct {
    size_t count;
    char paths[MAX_FOLDERS][PATH_MAX]; // from the one in keyboards/ down
    size_t root_length;                // of the path to the tree that has keyboards/; 0 if none has
} folders_t;

void folders_list(folders_t *folders, const char *folder);

// The last part of a folder's path.
const char *folder_name(const folders_t *folders, size_t index);

// Whether the folder has a regular file of that name, and its path.
bool folder_has(const char *folder, const char *name, char path[PATH_MAX]);

// The same for the lowest of the folders that has one, or for a name that begins "keyboards/".
bool folders_find(const folders_t *folders, const char *name, char path[PATH_MAX]);

// Whether a file is named after a part, as drivers/issi/is31fl3731-simple.c is, and that name.
bool is_driver_file(const char *path, char driver[WORD_SIZE]);

// A file that is not there is no failure, and leaves the text null. The caller frees it.
bool folder_read(const char *folder, const char *name, char **text, problem_t *problem);

#endif
