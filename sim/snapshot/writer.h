// Writes the snapshot of a run, as the run goes.
#ifndef SIM_SNAPSHOT_WRITER_H
#define SIM_SNAPSHOT_WRITER_H

#include <stdio.h>

#include "sim/sim.h"
#include "sim/snapshot/fired_rules.h"

typedef struct snapshot_writer snapshot_writer_t;

// It listens to the sim, which must not run on once the writer is freed. Null: out of memory.
snapshot_writer_t *snapshot_writer_new(FILE *out, sim_t *sim);
void snapshot_writer_free(snapshot_writer_t *writer);

// Writes the rest, and counts the pictures. It fails if there were none, as such a snapshot would
// pass a program that does nothing. A failed write shows in the stream.
bool snapshot_writer_end(snapshot_writer_t *writer, const fired_rules_t *rules,
                         uint64_t *picture_count, problem_t *problem);

#endif
