// Reads a snapshot file a picture at a time, in bounded memory.
#ifndef SIM_SNAPSHOT_READER_H
#define SIM_SNAPSHOT_READER_H

#include <stdio.h>

#include "sim/pictures/sequence.h"
#include "sim/snapshot/fired_rules.h"

typedef struct snapshot_reader snapshot_reader_t;

// `name` is for messages. Null: out of memory.
snapshot_reader_t *snapshot_reader_new(FILE *in, const char *name);
void snapshot_reader_free(snapshot_reader_t *reader);

// The next picture, whose line is that of the file. It lasts until the next call. Null at the end,
// or where the file is damaged.
const appearance_t *snapshot_next_picture(snapshot_reader_t *reader);

// Reads what is left. False if the file is damaged anywhere.
bool snapshot_read_to_end(snapshot_reader_t *reader, problem_t *problem);

// These are whole once the file has been read to its end.
const run_ending_t *snapshot_ending(const snapshot_reader_t *reader);
const fired_rules_t *snapshot_rules(const snapshot_reader_t *reader);

#endif
