// Opening a snapshot file, for the commands and for the library's companions.
#ifndef FRONTENDS_SESSION_SNAPSHOT_FILE_H
#define FRONTENDS_SESSION_SNAPSHOT_FILE_H

#include <stdio.h>

#include "sim/problem.h"

// For reading. Null if it is missing, or cannot be read.
FILE *snapshot_file_open(const char *path, problem_t *problem);

// An update may replace a snapshot, however damaged, but not some other file whose name was given
// by mistake. A file counts as a snapshot by its heading, or by a name that ends in ".snapshot".
bool snapshot_file_may_be_replaced(const char *path, problem_t *problem);

#endif
