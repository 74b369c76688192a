// The options that say where a command's result goes, and in what form.
#ifndef FRONTENDS_COMMON_OUTPUT_OPTIONS_H
#define FRONTENDS_COMMON_OUTPUT_OPTIONS_H

#include "frontends/common/command/options.h"

extern const option_group_t JSON_OPTION; // --json. Its value is a bool.

// Two meanings of -o, whose value is a string: the file that the command is for, and a PNG of the
// first picture in which a comparison finds a difference.
extern const option_group_t OUTPUT_OPTION, DIFFERENCE_PNG_OPTION;

// The files that a run may leave behind. Each is null if the user did not name it.
typedef struct {
    const char *record, *report, *difference_png, *snapshot;
    bool updates_snapshot; // Unless this is true, the snapshot is only read.
} result_files_t;

// Checks that the files are all different and can be written. Call this before a long run, so that
// it does not fail only at the end.
bool result_files_check(const result_files_t *files, problem_t *problem);

#endif
