// Holds a run against a snapshot, as the run goes.
#ifndef SIM_SNAPSHOT_MATCH_H
#define SIM_SNAPSHOT_MATCH_H

#include <stdio.h>

#include "sim/pictures/comparison.h"
#include "sim/snapshot/fired_rules.h"
#include "sim/snapshot/tolerances.h"

enum { SIDE_SNAPSHOT, SIDE_RUN };

typedef struct {
    bool matches; // none of the failures below applies
    const comparison_t *comparison;
    tolerances_t tolerances;
    uint64_t end_ns[SIDES];

    bool picture_differs, reached_too_few, picture_is_mistimed, data_grew, bytes_grew;
    size_t new_finding_count;
    const finding_t *new_findings[MAX_FINDINGS];
} snapshot_outcome_t;

typedef struct snapshot_match snapshot_match_t;

// It listens to the sim, which must not run on once the match is freed. `name` is the file's, for
// messages. Null: out of memory.
snapshot_match_t *snapshot_match_new(FILE *in, const char *name, tolerances_t tolerances,
                                     sim_t *sim);
void snapshot_match_free(snapshot_match_t *match);

// Null if the file is damaged. The outcome lasts as long as the match and the findings.
const snapshot_outcome_t *snapshot_match_end(snapshot_match_t *match, const findings_t *findings,
                                             bool is_at_time_limit, problem_t *problem);

#endif
