// The one diagnosis, which `check`, `why`, `replay`, the window and the library all print from. It
// listens to a simulation, and then judges the run from the outside in: the input, the bus, where
// the data went, the gates, and the board.
#ifndef SIM_DIAGNOSIS_DIAGNOSIS_H
#define SIM_DIAGNOSIS_DIAGNOSIS_H

#include "sim/diagnosis/evidence.h"
#include "sim/diagnosis/findings.h"
#include "sim/diagnosis/records.h"
#include "sim/light/peak.h"
#include "sim/light/survey.h"

// It starts zeroed, but for the first two. A copy of its first diagnosis_size bytes is a snapshot.
typedef struct {
    bool thorough;    // follow every picture and run every rule, not just the cheap ones
    survey_t *survey; // for the rules on headroom and ghosts; may be null

    evidence_t evidence; // once concluded
    findings_t findings;
    peaks_t peaks;
    message_t message;
    bus_record_t bus;
    bus_pauses_t pauses;
    chip_record_t chips[MAX_CHIPS];
} diagnosis_t;

static inline size_t diagnosis_size(const board_t *board) {
    return offsetof(diagnosis_t, chips) + board->chip_count * sizeof(chip_record_t);
}

// A listener's two callbacks, whose context is the diagnosis. Only a thorough one needs the first.
void diagnosis_before_event(void *context, const sim_t *sim, const event_t *event);
void diagnosis_on_event(void *context, const sim_t *sim, const event_t *event,
                        const effect_t *effect);

// Judges the run so far, and puts the findings in order. Call it once, or on a copy.
void diagnosis_conclude(diagnosis_t *diagnosis, const sim_t *sim, const evidence_t *evidence);

// Switches off the rules of a list such as "ghosts,long-busy".
bool diagnosis_disable(findings_t *findings, const char *rules, problem_t *problem);

#endif
