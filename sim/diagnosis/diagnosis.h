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

// The diagnosis keeps lists of the active checkers. HOOK_ANY lists them all. The other lists hold
// only the checkers that have a certain frequently called callback, which saves time.
typedef enum {
    HOOK_ANY,
    HOOK_ANSWER,
    HOOK_WRITE,
    HOOK_SELECTION,
    HOOK_MESSAGE,
    HOOK_COUNT
} checker_hook_t;

// Where one of those lists is, within the diagnosis's `checkers`.
typedef struct {
    size_t first, count;
} hook_list_t;

// An entry of one of those lists.
typedef struct {
    const struct checker *checker;
    const family_t *family; // the only family that the checker is for, or null if it is for all
    // Where the checker's state is, in bytes from the start of the diagnosis_t and of each
    // chip_diagnosis_t. An offset is 0 if the checker has no such state.
    size_t bus_state_offset, state_offset;
} active_checker_t;

// What the diagnosis knows about one chip. The checkers' state for the chip follows it in memory.
typedef struct {
    chip_facts_t facts;
    chip_updates_t updates;
} chip_diagnosis_t;

// The whole state of a diagnosis. It is one block of memory that holds this struct, the lists of
// checkers, their state for the bus, and then each chip's part. The block's size depends on the
// checkers that there are, but not on the input. It has no pointers into itself, so to save or
// restore it, copy its first diagnosis_size() bytes.
typedef struct {
    // If true, every picture is tracked and every rule runs. If false, only the rules with
    // TRAIT_CHEAP run.
    bool thorough;
    // Collects the worst headroom and ghosts. If it is null, those rules do not run.
    light_survey_t *survey;

    bool has_ended;
    evidence_t evidence; // valid once `has_ended` is set
    bus_facts_t bus;
    bus_pauses_t pauses;
    peaks_t peaks;
    findings_t findings;

    size_t chips_offset, chip_size; // where the chips' parts begin, and the size of each, in bytes
    hook_list_t hooks[HOOK_COUNT];
    active_checker_t checkers[];
} diagnosis_t;

// Returns a new diagnosis, to be released with free(), or null if memory runs out. It has room for
// MAX_CHIPS chips, because a board can gain chips during a run. The memory for chips that the board
// does not have is never touched.
diagnosis_t *diagnosis_new(bool thorough, light_survey_t *survey);

static inline size_t diagnosis_size(const diagnosis_t *diagnosis, const board_t *board) {
    return diagnosis->chips_offset + board->chip_count * diagnosis->chip_size;
}

static inline const chip_facts_t *diagnosis_facts(const diagnosis_t *diagnosis, size_t chip) {
    const void *part =
        (const char *)diagnosis + diagnosis->chips_offset + chip * diagnosis->chip_size;
    return &((const chip_diagnosis_t *)part)->facts;
}

// Makes the diagnosis follow a sim's events. `listener` must live as long as the sim. The caller
// owns it because the diagnosis itself may be overwritten with a saved copy.
void diagnosis_follow(diagnosis_t *diagnosis, sim_t *sim, listener_t *listener);

// Judges the run so far, and leaves the verdict in `diagnosis->findings`. It can be called only
// once, so call it on a copy if the run is to continue. `choices` may be null.
void diagnosis_conclude(diagnosis_t *diagnosis, const sim_t *sim, const evidence_t *evidence,
                        const rule_choices_t *choices);

#endif
