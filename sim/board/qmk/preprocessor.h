// Just enough of C's preprocessor to read a keyboard: conditionals, macros, and the inclusion of
// the keyboard's own files. QMK's headers are not read.
#ifndef SIM_BOARD_QMK_PREPROCESSOR_H
#define SIM_BOARD_QMK_PREPROCESSOR_H

#include <sys/types.h>

#include "sim/board/qmk/folders.h"
#include "sim/board/qmk/macros.h"

enum { MAX_FILES = 256 };

// All files share the macros, and none is read twice.
typedef struct {
    macros_t *macros;
    const folders_t *folders;
    size_t file_count;
    struct {
        dev_t device;
        ino_t inode;
    } files[MAX_FILES];
} preprocessor_t;

// The caller frees the text. Null if the file, or one that it includes, cannot be read.
char *preprocess_file(preprocessor_t *preprocessor, const char *path, problem_t *problem);

#endif
