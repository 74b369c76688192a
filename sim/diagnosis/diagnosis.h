// The diagnosis finds the mistakes in a run. `check`, `why`, `replay`, the window and the library
// all use it.
//
// While the input plays, the diagnosis records the facts (facts.h) and passes each event to the
// checkers (checker.h), which emit findings. When the input ends, the checkers judge the run as a
// whole, causes.h links each finding to its cause, and verdict.h filters and sorts the findings.
#ifndef SIM_DIAGNOSIS_DIAGNOSIS_H
#define SIM_DIAGNOSIS_DIAGNOSIS_H

#include "sim/diagnosis/evidence.h"
#include "sim/diagnosis/facts.h"
#include "sim/diagnosis/findings.h"
#include "sim/diagnosis/rule_choices.h"
#include "sim/light/peak.h"
#include "sim/light/survey.h"

// The most checkers there can be, and the bytes reserved for each checker's private state.
enum { MAX_CHECKERS = 36, CHIP_STATE_SIZE = 1024, BUS_STATE_SIZE = 1024 };

// The diagnosis keeps lists of the active checkers. HOOK_ANY lists them all. The other lists hold
// only the checkers that have a certain frequently called callback, which saves time.
typedef enum { HOOK_ANY, HOOK_ANSWER, HOOK_WRITE, HOOK_MESSAGE, HOOK_COUNT } checker_hook_t;

typedef struct {
    uint8_t count, checkers[MAX_CHECKERS];
} hook_list_t;

typedef struct {
    chip_facts_t facts;
    chip_updates_t updates;
    _Alignas(uint64_t) unsigned char states[MAX_CHECKERS][CHIP_STATE_SIZE];
} chip_diagnosis_t;

// The whole state of a diagnosis. To save or restore it, copy its first diagnosis_size() bytes.
typedef struct {
    // If true, every picture is tracked and every rule runs. If false, only the rules with
    // TRAIT_CHEAP run.
    bool thorough;
    light_survey_t
        *survey; // collects the worst headroom and ghosts; if null, those rules do not run
    hook_list_t hooks[HOOK_COUNT];
    const struct checker *checkers[MAX_CHECKERS];
    const family_t *families[MAX_CHECKERS]; // the only family that each checker is for, or null

    bool has_ended;
    evidence_t evidence; // valid once `has_ended` is set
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

// Prepares a diagnosis, which the caller must have zeroed. This function does not zero it, because
// the struct is large, and most of it is for chips that the board does not have. If it comes from
// calloc, the memory for those chips is never touched.
void diagnosis_start(diagnosis_t *diagnosis, bool thorough, light_survey_t *survey);

// Makes the diagnosis follow a sim's events. `listener` must live as long as the sim. The caller
// owns it because the diagnosis itself may be overwritten with a saved copy.
void diagnosis_follow(diagnosis_t *diagnosis, sim_t *sim, listener_t *listener);

// Judges the run so far, and leaves the verdict in `diagnosis->findings`. It can be called only
// once, so call it on a copy if the run is to continue. `choices` may be null.
void diagnosis_conclude(diagnosis_t *diagnosis, const sim_t *sim, const evidence_t *evidence,
                        const rule_choices_t *choices);

#endif
