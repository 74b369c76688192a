// Replaces readdir, scandir and glob, so that a listing of /dev includes the simulated devices.
// They are listed after the system's own entries.
#include "frontends/firmware/linux/preload/narrow_types.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/glob_call.h"
#include "frontends/firmware/linux/preload/redirect.h"

enum { MAX_LISTINGS = 16 };

// The state of one listing of /dev that has returned all the real entries, and goes on to return
// the simulated devices.
typedef struct {
    DIR *_Atomic folder; // the directory stream, or null if this entry is free
    size_t next_node;
    struct dirent entry;
    struct dirent64 entry64;
} dev_listing_t;

static dev_listing_t listings[MAX_LISTINGS];

// Finds the entry whose stream is `from`, and atomically changes its stream to `to`. Returns the
// entry, or null if there is none. Passing null for `from` allocates an entry, and for `to` frees
// one.
static dev_listing_t *swap_stream(DIR *from, DIR *to) {
    for (size_t i = 0; i < MAX_LISTINGS; i++) {
        DIR *expected = from;
        if (atomic_compare_exchange_strong(&listings[i].folder, &expected, to)) {
            return &listings[i];
        }
    }
    return NULL;
}

static dev_listing_t *listing_of(DIR *folder) {
    dev_listing_t *listing = swap_stream(folder, folder);
    if (listing == NULL && shared_state() != NULL && is_dev_folder(dirfd(folder), "") &&
        (listing = swap_stream(NULL, folder)) != NULL) {
        listing->next_node = 0;
    }
    return listing;
}

// Returns the next simulated device to list, or null. A device is skipped if the system has a real
// one of the same name, because that name has already been listed.
static const node_t *next_node(dev_listing_t *listing) {
    const int saved = errno;
    const node_t *found = NULL;
    while (found == NULL && listing->next_node < NODE_COUNT) {
        const node_t *node = &shared_state()->nodes[listing->next_node++];
        if (node->name[0] != '\0' &&
            REAL(faccessat)(dirfd(listing->folder), node->name, F_OK, 0) != 0) {
            found = node;
        }
    }
    errno = saved;
    return found;
}

STAND_IN DIR *opendir(const char *path) {
    return REAL(opendir)(REDIRECT(AT_FDCWD, path));
}

STAND_IN void rewinddir(DIR *folder) {
    swap_stream(folder, NULL);
    REAL(rewinddir)(folder);
}

STAND_IN int closedir(DIR *folder) {
    swap_stream(folder, NULL);
    return REAL(closedir)(folder);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types

#define READDIR(suffix, entry_t)                                                                   \
    STAND_IN entry_t *readdir##suffix(DIR *folder) {                                               \
        entry_t *entry = REAL(readdir##suffix)(folder);                                            \
        dev_listing_t *listing = entry == NULL ? listing_of(folder) : NULL;                        \
        const node_t *node = listing != NULL ? next_node(listing) : NULL;                          \
        if (node != NULL) {                                                                        \
            entry = &listing->entry##suffix;                                                       \
            *entry = (entry_t){.d_reclen = sizeof *entry, .d_type = DT_CHR};                       \
            entry->d_ino = (__typeof__(entry->d_ino))node->file.inode;                             \
            memcpy(entry->d_name, node->name, sizeof node->name);                                  \
        }                                                                                          \
        return entry;                                                                              \
    }

// glibc's scandir does not call our readdir, so the simulated devices are appended to its result.
#define SCANDIR(suffix, entry_t)                                                                   \
    STAND_IN int scandir##suffix(const char *restrict path, entry_t ***restrict list,              \
                                 int (*select)(const entry_t *),                                   \
                                 int (*compare)(const entry_t **, const entry_t **)) {             \
        int count = REAL(scandir##suffix)(REDIRECT(AT_FDCWD, path), list, select, compare);        \
        DIR *dev = count >= 0 && is_dev_folder(AT_FDCWD, path) ? opendir(path) : NULL;             \
        while (dev != NULL && REAL(readdir##suffix)(dev) != NULL) {                                \
        }                                                                                          \
        for (const entry_t *node; dev != NULL && (node = readdir##suffix(dev)) != NULL;) {         \
            if (select == NULL || select(node)) {                                                  \
                count += append((void ***)list, (size_t)count, node, sizeof *node);                \
            }                                                                                      \
        }                                                                                          \
        if (dev != NULL && closedir(dev) == 0 && compare != NULL && count > 1) {                   \
            qsort(*list, (size_t)count, sizeof(void *), (comparison_fn_t)compare);                 \
        }                                                                                          \
        return count;                                                                              \
    }

// Appends a copy of `entry` to a list that has `count` entries. Returns false if memory runs out.
static bool append(void ***list, size_t count, const void *entry, size_t size) {
    void **longer = realloc(*list, (count + 1) * sizeof *longer);
    if (longer == NULL) {
        return false;
    }
    *list = longer;
    longer[count] = malloc(size);
    return longer[count] != NULL && memcpy(longer[count], entry, size) != NULL;
}

READDIR(, struct dirent)
READDIR(64, struct dirent64)
SCANDIR(, struct dirent)
SCANDIR(64, struct dirent64)
GLOB(, glob_t)
GLOB(64, glob64_t)

// NOLINTEND(bugprone-macro-parentheses)
