// Tells that a file has changed. It asks the file system, which works with every editor's way of
// saving and on every system.
#include <dirent.h>
#include <sys/stat.h>

#include "frontends/viewer/viewer.h"

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static uint64_t stamp_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return 0;
    }
    return ((uint64_t)status.st_mtim.tv_sec * NS_PER_S + (uint64_t)status.st_mtim.tv_nsec) * 31 +
           (uint64_t)status.st_size * 7919 + status.st_ino;
}

// A keyboard or a Saleae export is a folder.
static uint64_t stamp_with_contents(const char *path) {
    uint64_t sum = stamp_of(path);
    DIR *folder = opendir(path);
    for (const struct dirent *entry; folder != NULL && (entry = readdir(folder)) != NULL;) {
        char inside[PATH_MAX];
        snprintf(inside, sizeof inside, "%s/%s", path, entry->d_name);
        sum += entry->d_name[0] != '.' ? stamp_of(inside) : 0;
    }
    if (folder != NULL) {
        closedir(folder);
    }
    return sum;
}

uint64_t viewer_file_stamp(const viewer_t *viewer, const char *path) {
    const char *board = store_board_source(viewer->store);
    return stamp_with_contents(path) + (board != NULL ? 3 * stamp_with_contents(board) : 0);
}
