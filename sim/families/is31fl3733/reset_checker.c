// Checks for firmware that writes the IS31FL3733 family's reset register, which must be read.
#include "sim/diagnosis/checkers/failed_resets.h"

enum { RESET_WRITTEN };

static const rule_t RULES[] = {
    [RESET_WRITTEN] =
        {"reset-written", LAYER_DATA, SEVERITY_NOTE, 0,
         .meaning = "The 3733's reset register is written instead of read.",
         .effect = "The chip was not reset. If the processor restarts without a power cycle, the "
                   "chip keeps its old settings and picture.",
         .fix = "To reset the chip, read register 11h on page 3 (function) instead of writing it.",
         .source = "datasheet, 11h Reset Register"},
};

static void on_write(const inspection_t *at, const access_t *access) {
    note_failed_reset(at, at->state, access);
}

static void judge_chip(const inspection_t *at) {
    judge_failed_resets(at, at->state, &RULES[RESET_WRITTEN],
                        "was written, but only a read resets the chip");
}

const checker_t IS31FL3733_RESET_CHECKER = {RULES_OF(RULES), .state_size = sizeof(failed_resets_t),
                                            .on_write = on_write, .judge_chip = judge_chip};
