// Resets that did not happen, and what the firmware takes for granted after one that did.
#include "sim/diagnosis/checker.h"

enum { RESET_WRITTEN, RESET_KEY, PAGE_AFTER_RESET };

static const rule_t RULES[] = {
    [RESET_WRITTEN] = {"reset-written", LAYER_DATA, SEVERITY_NOTE, 0,
                       .effect = "No reset happened, so the chip keeps its old state when only the "
                                 "processor restarts.",
                       .fix = "Read the reset register instead.", .source = "11h Reset Register"},
    [RESET_KEY] = {"reset-key", LAYER_DATA, SEVERITY_NOTE, 0,
                   .effect =
                       "No reset happened, so the chip keeps its old state when only the processor "
                       "restarts.",
                   .fix = "Write AEh to the reset register.",
                   .source = "3741A, 3Fh Reset Register"},
    [PAGE_AFTER_RESET] =
        {"page-after-reset", LAYER_DATA, SEVERITY_NOTE, 0,
         .effect = "The model keeps the function page selected [3741-reset]; the real chip "
                   "may go back to page 0.",
         .fix = "Select the page again after a reset.", .source = "3741A, Table 3"},
};

typedef struct {
    repeats_t failures;
    access_t failed; // the last write that was meant as a reset
    origin_t reset_by_write;
} state_t;
CHIP_STATE_IS(state_t);

// A burst that only passes over the reset register was not meant as a reset.
static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if (access->outcome == ACCESS_RESET) {
        state->reset_by_write = at->now;
        return;
    }
    if (access->outcome == ACCESS_STORED && access->reg < FIRST_COMMON &&
        is_after(state->reset_by_write, at->facts->selected) && !at->facts->cleared_by_power) {
        report_access(at, &RULES[PAGE_AFTER_RESET], access,
                      "%02Xh was written after the reset in line %u, with no page selected since",
                      access->reg, state->reset_by_write.line);
    }
    if (access->role == ROLE_RESET && at->bus->message.length == 2 && !is_misdirected(at)) {
        note_repeat(&state->failures, at->now);
        state->failed = *access;
    }
}

// A lit LED whose duty is from before the failed reset would be dark if it had worked. Returns
// such an LED, or -1.
static int find_survivor(const inspection_t *at, origin_t reset) {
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
                    "the reset register, %02Xh of page %u, ", failed->reg, failed->page);
    if (needs_read) {
        APPEND(finding.message, "was written, but only a read resets the chip");
    } else {
        APPEND(finding.message, "was given %02Xh, but only AEh resets the chip", failed->value);
    }
    const int survivor = find_survivor(at, state->failures.last);
    if (survivor >= 0) {
        APPEND(finding.message, "; LEDs such as %s still show the picture from before",
               name_of(at, (unsigned)survivor).text);
        finding.severity = SEVERITY_WARNING;
        finding.explains = true;
    }
    rest_on_writes(&finding, &state->failures, failed);
    emit(at, &finding);
}

const checker_t RESETS_CHECKER = {RULES_OF(RULES), .on_write = on_write, .judge_chip = judge_chip};
