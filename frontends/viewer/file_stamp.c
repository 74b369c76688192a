// Detects that the input file or its board file has changed. It hashes each file's time, size and
// inode number into a "stamp", which the viewer polls. Polling works on every operating system, and
// however an editor saves the file.

#include "base/string_list.h"
#include "base/system/files.h"
#include "frontends/viewer/viewer.h"

static uint64_t stamp_of(const char *path) {
    const file_status_t status = file_status(path);
    return status.changed_ns * 31 + status.size * 7919 + status.number;
}

// If the path is a folder, such as a QMK keyboard or a Saleae export, the stamp also covers the
// files directly inside it.
static uint64_t stamp_with_contents(const char *path) {
    uint64_t sum = stamp_of(path);
    string_list_t names = folder_entries(path);
    for (size_t i = 0; i < names.count; i++) {
        char inside[PATH_MAX];
        snprintf(inside, sizeof inside, "%s/%s", path, names.items[i]);
        sum += stamp_of(inside);
    }
    string_list_free(&names);
    return sum;
}

uint64_t viewer_file_stamp(const viewer_t *viewer, const char *path) {
    const char *board = store_board_source(viewer->store);
    return stamp_with_contents(path) + (board != NULL ? 3 * stamp_with_contents(board) : 0);
}
