// --snapshot and --update, for `replay` and all running firmware.
#ifndef FRONTENDS_SESSION_SNAPSHOT_RUN_H
#define FRONTENDS_SESSION_SNAPSHOT_RUN_H

#include "frontends/session/output.h"
#include "sim/report/snapshot_outcome.h"
#include "sim/snapshot/writer.h"

// It starts zeroed. With no --snapshot it stays so, and every call below does nothing.
typedef struct {
    const char *path;

    // With --update.
    output_t output;
    snapshot_writer_t *writer;
    uint64_t written_pictures;

    // Without.
    FILE *file;
    snapshot_match_t *match;
    const snapshot_outcome_t *outcome;
    difference_view_t view;
} snapshot_run_t;

// Reads the whole file, so that running firmware need not end in a refusal.
bool snapshot_check_file(const options_t *options, problem_t *problem);

// Before the sim runs. After a failure, or after the end, the sim must not run on.
bool snapshot_run_begin(snapshot_run_t *run, sim_t *sim, const options_t *options,
                        problem_t *problem);

// Puts the updated file in place, or compares and writes the PNG of -o.
bool snapshot_run_end(snapshot_run_t *run, const sim_t *sim, const findings_t *findings,
                      const rule_choices_t *choices, const char *run_name, const options_t *options,
                      problem_t *problem);

// Removes an update that was not ended.
void snapshot_run_free(snapshot_run_t *run);

bool snapshot_run_fails(const snapshot_run_t *run);
void snapshot_run_print(const snapshot_run_t *run, FILE *out);
void snapshot_run_add_json(const snapshot_run_t *run, cJSON *object);

#endif
