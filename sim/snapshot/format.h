// What the writer and the reader of snapshot files share. docs/snapshots.md describes the format.
//
// A file has an entry for each settled picture, named by its digest. Three things keep a long
// animation small: a picture is drawn only the first time, and then only in the rows that changed;
// entries that repeat earlier ones become one line; and once the drawings have used their room, new
// pictures keep only their names, several to a line.
#ifndef SIM_SNAPSHOT_FORMAT_H
#define SIM_SNAPSHOT_FORMAT_H

#include "sim/pictures/appearance.h"

#define SNAPSHOT_HEADING "is31sim snapshot"

enum {
    SNAPSHOT_VERSION = 1,
    MAX_DRAWINGS = 1000,
    REPEAT_REACH = 4096, // how many entries back a repeat may start
    LONGEST_REPEAT = 100000
};

// One picture of one chip. The time and the cost are those since that chip's picture before.
typedef struct {
    uint64_t digest, after_us, stood_us;
    bus_cost_t cost;
    ending_t ending;
    uint8_t address;
} picture_entry_t;

// The word for an ending other than ENDED_COMPLETE.
static inline const char *ending_word(ending_t ending) {
    return ending == ENDED_BY_PAUSE ? "passing" : "partial";
}

#endif
