#include "frontends/common/snapshot_file.h"

#include <errno.h>
#include <string.h>

#include "base/system/files.h"
#include "sim/snapshot/format.h"

static bool is_plain_file_or_absent(const char *path, problem_t *problem) {
    const file_type_t kind = file_status(path).kind;
    return (strcmp(path, "-") != 0 && (kind == NO_FILE || kind == PLAIN_FILE)) ||
           problem_set(problem,
                       "%s: a snapshot must be a regular file, not a folder, a pipe or a device; "
                       "name a file, and create it with --update",
                       path);
}

FILE *snapshot_file_open(const char *path, problem_t *problem) {
    if (!is_plain_file_or_absent(path, problem)) {
        return NULL;
    }
    FILE *file = open_stream_for_reading(path);
    if (file == NULL && errno == ENOENT) {
        problem_set(problem,
                    "%s: this snapshot does not exist yet; to create it, run firmware that works "
                    "correctly with --update",
                    path);
    } else if (file == NULL) {
        problem_set(problem, "%s: cannot be read: %s; use --update to write a new snapshot", path,
                    strerror(errno));
    }
    return file;
}

static bool has_snapshot_name(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending != NULL && strcmp(ending, ".snapshot") == 0;
}

bool snapshot_file_may_be_replaced(const char *path, problem_t *problem) {
    if (!is_plain_file_or_absent(path, problem)) {
        return false;
    }
    FILE *file = has_snapshot_name(path) ? NULL : open_stream_for_reading(path);
    if (file == NULL) {
        return true;
    }
    char start[256];
    const size_t count = fread(start, 1, sizeof start - 1, file);
    fclose(file);
    start[count] = '\0';
    return count == 0 || strstr(start, SNAPSHOT_HEADING " ") != NULL ||
           problem_set(problem,
                       "%s: this file is not a snapshot, so --update did not overwrite it; name "
                       "another file, or delete this one first",
                       path);
}
