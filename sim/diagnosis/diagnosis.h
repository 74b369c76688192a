// The one diagnosis, which `check`, `why`, `replay`, the window and the library all print from.
//
// While the input plays, it records the facts (facts.h) and hands each event to the checkers
// (checker.h), which emit findings. At the end the checkers judge the whole run, causes.h links
// each finding to its cause, and verdict.h filters the findings and puts them in order.
#ifndef SIM_DIAGNOSIS_DIAGNOSIS_H
#define SIM_DIAGNOSIS_DIAGNOSIS_H

#include "sim/diagnosis/evidence.h"
#include "sim/diagnosis/facts.h"
#include "sim/diagnosis/findings.h"
#include "sim/diagnosis/rule_choices.h"
#include "sim/light/peak.h"
#include "sim/light/survey.h"

// The room for the checkers' own states.
enum { MAX_CHECKERS = 36, CHIP_STATE_SIZE = 1024, BUS_STATE_SIZE = 1024 };

// Lists of the checkers that run: all of them, and those with each callback that is called often.
typedef enum { HOOK_ANY, HOOK_ANSWER, HOOK_WRITE, HOOK_MESSAGE, HOOK_COUNT } hook_t;

typedef struct {
    uint8_t count, checkers[MAX_CHECKERS];
} hook_list_t;

typedef struct {
    chip_facts_t facts;
    chip_updates_t updates;
    _Alignas(uint64_t) unsigned char states[MAX_CHECKERS][CHIP_STATE_SIZE];
} chip_diagnosis_t;

// A copy of its first diagnosis_size bytes is a snapshot.
typedef struct {
    bool thorough;    // follow every picture and run every rule, not just the cheap ones
    survey_t *survey; // for the rules on headroom and ghosts; may be null
    hook_list_t hooks[HOOK_COUNT];

    bool has_ended;
    evidence_t evidence; // once it has ended
    bus_facts_t bus;
    bus_pauses_t pauses;
    peaks_t peaks;
    _Alignas(uint64_t) unsigned char states[MAX_CHECKERS][BUS_STATE_SIZE];
    findings_t findings;
    chip_diagnosis_t chips[MAX_CHIPS];
} diagnosis_t;

static inline size_t diagnosis_size(const board_t *board) {
    return offsetof(diagnosis_t, chips) + board->chip_count * sizeof(chip_diagnosis_t);
}

// The diagnosis must be zeroed. It is large, so that is left to the allocator, which need not touch
// the memory of chips that the board lacks.
void diagnosis_start(diagnosis_t *diagnosis, bool thorough, survey_t *survey);

// Has the diagnosis follow a sim's events, through a listener that must last as long as the sim.
// The listener is the caller's, because a diagnosis may be overwritten by a copy.
void diagnosis_follow(diagnosis_t *diagnosis, sim_t *sim, listener_t *listener);

// Judges the run so far, and leaves the verdict in `findings`. Call it once, or on a copy. The
// choices may be null.
void diagnosis_conclude(diagnosis_t *diagnosis, const sim_t *sim, const evidence_t *evidence,
                        const rule_choices_t *choices);

#endif
