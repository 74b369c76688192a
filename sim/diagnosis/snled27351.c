// The diagnosis of the SNLED27351: telling it from the 3731, whose addresses it shares, and the
// settings whose effect is not known.
#include "model/snled27351/engine.h"
#include "sim/diagnosis/family_rules.h"

enum { UNLISTED_SCAN_PHASE, SLEEP_WHILE_RUNNING, OWN_RULE_COUNT };

static const rule_t OWN[OWN_RULE_COUNT] = {
    [UNLISTED_SCAN_PHASE] =
        {"unlisted-scan-phase", LAYER_GATES, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_SYMPTOM,
         "The model scans every row [snled-rows]; the real chip may do anything.",
         "Write 12 minus the number of rows to 14h of page 3.", "the SNLED27351's drivers"},
    [SLEEP_WHILE_RUNNING] = {"sleep-while-running", LAYER_GATES, SEVERITY_NOTE,
                             TRAIT_CHEAP | TRAIT_SYMPTOM,
                             "The model stays lit [snled-stored]; the real chip may go dark until "
                             "the next traffic on the bus.",
                             "Write 00h to 00h of page 3 first, as its drivers do.",
                             "the SNLED27351's drivers"},
};

// ---- The rules.

static void on_access(const inspection_t *at, const access_t *access, bool is_read) {
    if (is_read || access->page != SNLED_PAGE_FUNCTION || access->outcome != ACCESS_STORED) {
        return;
    }
    if (access->reg == SNLED_SCAN_PHASE && (access->value & SNLED_SP) >= SNLED_CB) {
        report(at, &OWN[UNLISTED_SCAN_PHASE], at->now,
               "scan phase code %u, in 14h of page 3, is not one that its drivers list",
               access->value & SNLED_SP);
    } else if (access->reg == SNLED_SOFTWARE_SLEEP && (access->value & SNLED_SLEEP) &&
               chip_ssd(at->chip)) {
        report(at, &OWN[SLEEP_WHILE_RUNNING], at->now,
               "the sleep bit, in 1Ah of page 3, was set while the chip was running");
    }
}

const family_rules_t SNLED27351_RULES = {
    .rules = OWN,
    .rule_count = OWN_RULE_COUNT,
    .on_access = on_access,
    .conclude = judge_scaling_and_rows,
};
