// The rules and the peaks that they need, run together over a simulation.
#ifndef SIM_DIAGNOSIS_AUDIT_H
#define SIM_DIAGNOSIS_AUDIT_H

#include "sim/diagnosis/checker.h"

// It starts as its checker does.
typedef struct {
    peaks_t peaks;
    checker_t checker;
} audit_t;

// Call it for every event, from a listener; and check_settled for a thorough checker.
static inline void audit_event(audit_t *audit, const sim_t *sim, const event_t *event,
                               const effect_t *effect) {
    check_event(&audit->checker, sim, event, effect);
    peaks_observe(&audit->peaks, sim, event, effect);
}

// Judges the whole run, and sorts the findings. Call it once, or on a copy.
void audit_end(audit_t *audit, const sim_t *sim, const bus_timing_t *timing);

// Only the first so many bytes are in use.
size_t audit_size(const audit_t *audit);

// Whether an ended audit found an error, or if `strict` a warning.
bool audit_fails(const audit_t *audit, bool strict);

// Switches off the rules of a list such as "ghosts,long-busy".
bool audit_disable(audit_t *audit, const char *rules, problem_t *problem);

#endif
