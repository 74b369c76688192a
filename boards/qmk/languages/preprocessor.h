// A subset of the C preprocessor, which is enough to read a QMK keyboard. It supports conditionals,
// macros, and including the keyboard's own files. QMK's own headers are not read.
#ifndef BOARDS_QMK_LANGUAGES_PREPROCESSOR_H
#define BOARDS_QMK_LANGUAGES_PREPROCESSOR_H

#include "base/system/files.h"
#include "boards/qmk/languages/folders.h"
#include "boards/qmk/languages/macros.h"
#include "boards/qmk/languages/parse_issues.h"

enum { MAX_FILES = 256 };

typedef struct {
    file_status_t status;
    unsigned last_job;  // the number of the last call of preprocess_file that read this file
    bool is_read_once;  // the file contains #pragma once
    bool is_being_read; // the file is still being read, so including it would recurse
} known_file_t;

// The preprocessor's state, whose macros are shared by all the files. Set the first three fields,
// and zero the others.
typedef struct {
    macros_t *macros;
    const folders_t *folders;
    parse_issues_t *issues;
    unsigned job_count;
    size_t bytes_read;
    size_t file_count;
    known_file_t files[MAX_FILES];
} preprocessor_t;

// Returns a file's text after preprocessing, which the caller frees. The text is empty if the file
// has been read before. Returns null if the file, or a file that it includes, cannot be read.
char *preprocess_file(preprocessor_t *preprocessor, const char *path, problem_t *problem);

#endif
