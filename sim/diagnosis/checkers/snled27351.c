// What only an SNLED27351 can get wrong: a driver for the 3733, and settings whose effect is not
// known.
#include "model/snled27351/engine.h"
#include "sim/diagnosis/checker.h"

enum { OTHER_PARTS_DRIVER, UNLISTED_SCAN_PHASE, SLEEP_WHILE_RUNNING };

static const rule_t RULES[] = {
    [OTHER_PARTS_DRIVER] =
        {"other-parts-driver", LAYER_DATA, SEVERITY_NOTE, 0,
         .effect = "The two parts have the same on/off bits, duties and run bit, so the "
                   "LEDs light all the same.",
         .fix = "Use a driver for the SNLED27351, which sets the current of each row "
                "on page 4.",
         .source = "the SNLED27351's drivers"},
    [UNLISTED_SCAN_PHASE] = {"unlisted-scan-phase", LAYER_GATES, SEVERITY_WARNING, TRAIT_CHEAP,
                             .effect =
                                 "The model scans every row [snled-rows]; the real chip may do "
                                 "anything.",
                             .fix = "Write 12 minus the number of rows to 14h of page 3.",
                             .source = "the SNLED27351's drivers"},
    [SLEEP_WHILE_RUNNING] =
        {"sleep-while-running", LAYER_GATES, SEVERITY_NOTE, TRAIT_CHEAP,
         .effect = "The model stays lit [snled-stored]; the real chip may go dark until "
                   "the next traffic on the bus.",
         .fix = "Write 00h to 00h of page 3 first, as its drivers do.",
         .source = "the SNLED27351's drivers"},
};

// Where a 3733 has its global current, on the same page as this part's settings.
enum { GCC_OF_3733 = 0x01 };

typedef struct {
    origin_t first_unlock;
    bool has_global_current;
    uint8_t global_current;
} state_t;
CHIP_STATE_IS(state_t);

static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if (access->reg == REG_LOCK && access->value == UNLOCK_KEY && at->bus->message.length == 2 &&
        !has_happened(state->first_unlock)) {
        state->first_unlock = at->now;
    }
    if (access->page != SNLED_PAGE_FUNCTION) {
        return;
    }
    const bool is_stored = access->outcome == ACCESS_STORED;
    if (access->reg == GCC_OF_3733) {
        state->has_global_current = true;
        state->global_current = access->value;
    } else if (is_stored && access->reg == SNLED_SCAN_PHASE &&
               (access->value & SNLED_SP) >= SNLED_CB) {
        report_access(at, &RULES[UNLISTED_SCAN_PHASE], access,
                      "scan phase code %u, in 14h of page 3, is not one that its drivers list",
                      access->value & SNLED_SP);
    } else if (is_stored && access->reg == SNLED_SOFTWARE_SLEEP && (access->value & SNLED_SLEEP) &&
               chip_ssd(at->chip)) {
        report_access(at, &RULES[SLEEP_WHILE_RUNNING], access,
                      "the sleep bit, in 1Ah of page 3, was set while the chip was running");
    }
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    if (!has_happened(state->first_unlock)) {
        return;
    }
    finding_t finding = new_finding(at, &RULES[OTHER_PARTS_DRIVER], state->first_unlock,
                                    "this looks like a driver for the is31fl3733: it unlocks FDh, "
                                    "which has no lock on this part");
    if (state->has_global_current) {
        APPEND(finding.message, "; its global current of %02Xh does nothing here",
               state->global_current);
    }
    if (!((at->facts->pages_selected >> SNLED_PAGE_CURRENT) & 1) &&
        has_happened(at->facts->epoch.run_bit_written)) {
        APPEND(finding.message, "; the row currents (page 4) keep their power-on value");
    }
    emit(at, &finding);
}

const checker_t SNLED27351_CHECKER = {RULES_OF(RULES), ONLY_FAMILY(FAMILY_SNLED27351),
                                      .on_write = on_write, .judge_chip = judge_chip};
