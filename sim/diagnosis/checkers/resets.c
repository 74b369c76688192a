// Checks for attempts to reset a chip that do not work, and for firmware that assumes that its page
// is still selected after a reset.
#include "sim/diagnosis/checker.h"

enum { RESET_WRITTEN, RESET_KEY, PAGE_AFTER_RESET };

static const rule_t RULES[] = {
    [RESET_WRITTEN] =
        {"reset-written", LAYER_DATA, SEVERITY_NOTE, 0,
         .effect = "The chip was not reset. If the processor restarts without a power cycle, the "
                   "chip keeps its old settings and picture.",
         .fix = "To reset the chip, read register 11h on page 3 (function) instead of writing it.",
         .source = "datasheet, 11h Reset Register"},
    [RESET_KEY] = {"reset-key", LAYER_DATA, SEVERITY_NOTE, 0,
                   .effect = "The chip was not reset. If the processor restarts without a power "
                             "cycle, the chip keeps its old settings and picture.",
                   .fix = "Write AEh to register 3Fh on page 4 (function).",
                   .source = "3741A datasheet, 3Fh Reset Register"},
    [PAGE_AFTER_RESET] = {"page-after-reset", LAYER_DATA, SEVERITY_NOTE, 0,
                          .effect =
                              "The simulated chip keeps page 4 (function) selected (assumption "
                              "[3741-reset]), but a real chip may go back to page 0.",
                          .fix = "After a reset, select the page again: write C5h to FEh, and then "
                                 "the page number to FDh.",
                          .source = "3741A datasheet, Table 3"},
};

typedef struct {
    repeats_t failures;
    access_t failed; // the last write that was meant to reset the chip, but did not
    origin_t reset_by_write;
} state_t;

// Only a single write to the reset register counts as an attempt to reset. A burst that merely runs
// across the register does not.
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
    if (access->role == ROLE_RESET && at->bus->message.length == 2 && !is_misdirected(at)) {
        note_repeat(&state->failures, at->now);
        state->failed = *access;
    }
}

// Returns a lit LED whose duty was written before the failed reset, or -1 if there is none. Such an
// LED would be dark if the reset had worked.
static int find_led_lit_from_before(const inspection_t *at, origin_t reset) {
    for (unsigned led = 0; at->facts->shown.has_light && led < MAX_LEDS; led++) {
        if (at->facts->shown.picture.duty[led] > 0 && at->config->fitted[led]) {
            const origin_t written =
                history_written(&at->facts->history, chip_led_bits(at->chip, led, ROLE_PWM));
            if (has_happened(written) && is_after(reset, written)) {
                return (int)led;
            }
        }
    }
    return -1;
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const access_t *failed = &state->failed;
    if (state->failures.count == 0) {
        return;
    }
    const bool needs_read = failed->outcome == ACCESS_READ_ONLY;
    finding_t finding =
        new_finding(at, &RULES[needs_read ? RESET_WRITTEN : RESET_KEY], state->failures.first,
                    "the reset register (%02Xh on page %u) ", failed->reg, failed->page);
    if (needs_read) {
        APPEND(finding.message, "was written, but only a read resets the chip");
    } else {
        APPEND(finding.message, "was written with %02Xh, but only AEh resets the chip",
               failed->value);
    }
    const int survivor = find_led_lit_from_before(at, state->failures.last);
    if (survivor >= 0) {
        APPEND(finding.message,
               "; LEDs such as %s still show the picture from before the attempted reset",
               name_of(at, (unsigned)survivor).text);
        finding.severity = SEVERITY_WARNING;
        finding.explains = true;
    }
    depend_on_writes(&finding, &state->failures, failed);
    emit(at, &finding);
}

const checker_t RESETS_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                  .on_write = on_write, .judge_chip = judge_chip};
