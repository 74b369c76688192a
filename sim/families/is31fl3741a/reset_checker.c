// Checks for attempts to reset an IS31FL3741A that do not work, and for firmware that assumes that
// its page is still selected after a reset.
#include "base/printable.h"
#include "sim/diagnosis/checkers/failed_resets.h"

enum { RESET_KEY, PAGE_AFTER_RESET };

static const rule_t RULES[] = {
    [RESET_KEY] = {"reset-key", LAYER_DATA, SEVERITY_NOTE, 0,
                   .meaning = "A value other than AEh is written to the 3741A's reset register.",
                   .effect = "The chip was not reset. If the processor restarts without a power "
                             "cycle, the chip keeps its old settings and picture.",
                   .fix = "Write AEh to register 3Fh on page 4 (function).",
                   .source = "3741A datasheet, 3Fh Reset Register"},
    [PAGE_AFTER_RESET] = {"page-after-reset", LAYER_DATA, SEVERITY_NOTE, 0,
                          .meaning =
                              "A 3741A is written after a reset, without selecting a page again.",
                          .effect =
                              "The simulated chip keeps page 4 (function) selected (assumption "
                              "[3741-reset]), but a real chip may go back to page 0.",
                          .fix = "After a reset, select the page again: write C5h to FEh, and then "
                                 "the page number to FDh.",
                          .source = "3741A datasheet, Table 3"},
};

typedef struct {
    failed_resets_t failures;
    origin_t reset_by_write;
} state_t;

static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if (access->outcome == ACCESS_RESET) {
        state->reset_by_write = at->now;
        return;
    }
    if (access->outcome == ACCESS_STORED && access->reg < FIRST_COMMON &&
        is_after(state->reset_by_write, at->facts->selected) && !at->facts->cleared_by_power) {
        finding_t finding =
            new_finding(at, &RULES[PAGE_AFTER_RESET], at->now,
                        "register %02Xh was written, but no page has been selected since the reset",
                        access->reg);
        finding.cited_line = state->reset_by_write.line;
        depend_on_register(&finding, access->page, access->reg);
        emit(at, &finding);
    }
    note_failed_reset(at, &state->failures, access);
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const printable_t mistake = printable("was written with %02Xh, but only AEh resets the chip",
                                          state->failures.last.value);
    judge_failed_resets(at, &state->failures, &RULES[RESET_KEY], mistake.text);
}

const checker_t IS31FL3741A_RESET_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                             .on_write = on_write, .judge_chip = judge_chip};
