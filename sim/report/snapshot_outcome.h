// Whether a run matches its snapshot, and if not what changed, as text and as JSON.
#ifndef SIM_REPORT_SNAPSHOT_OUTCOME_H
#define SIM_REPORT_SNAPSHOT_OUTCOME_H

#include "sim/report/difference.h"
#include "sim/snapshot/match.h"

// With no `run_name`, the run is the library's, whose places are transfers.
difference_view_t snapshot_view(const snapshot_outcome_t *outcome, const board_t *board,
                                const char *snapshot_name, const char *run_name);

void snapshot_outcome_print(FILE *out, const snapshot_outcome_t *outcome,
                            const difference_view_t *view);
void snapshot_outcome_add_json(cJSON *object, const snapshot_outcome_t *outcome,
                               const difference_view_t *view);

#endif
