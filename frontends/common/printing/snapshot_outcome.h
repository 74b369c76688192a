// Reports whether a run matches its snapshot, and what changed if it does not, as text or as JSON.
#ifndef FRONTENDS_COMMON_PRINTING_SNAPSHOT_OUTCOME_H
#define FRONTENDS_COMMON_PRINTING_SNAPSHOT_OUTCOME_H

#include "frontends/common/printing/difference.h"
#include "sim/snapshot/match.h"

// Returns the settings for printing an outcome. Pass null as `run_name` for a run in the library,
// which has no input file. The report then says "transfer 12" for that run where it would say "line
// 12".
difference_view_t snapshot_view(const snapshot_outcome_t *outcome, const board_t *board,
                                const char *snapshot_name, const char *run_name);

void snapshot_outcome_print(FILE *out, const snapshot_outcome_t *outcome,
                            const difference_view_t *view);
void snapshot_outcome_add_json(cJSON *object, const snapshot_outcome_t *outcome,
                               const difference_view_t *view);

#endif
