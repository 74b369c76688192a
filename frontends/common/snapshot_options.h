// The options that compare a run with a snapshot file, or write that file.
#ifndef FRONTENDS_COMMON_SNAPSHOT_OPTIONS_H
#define FRONTENDS_COMMON_SNAPSHOT_OPTIONS_H

#include "frontends/common/output_options.h"

typedef struct {
    const char *path; // If this is null, none of the other options was used.
    bool update;
    const char *tolerances;
    const char *difference_png;
} snapshot_options_t;

extern const option_group_t SNAPSHOT_OPTIONS; // --snapshot, --update, --tolerance and -o

// Returns the files that the options name, to pass to result_files_check.
result_files_t snapshot_result_files(const snapshot_options_t *options);

#endif
