// The diagnosis of the SNLED27351: telling it from the 3731, whose addresses it shares, and the
// settings whose effect is not known.
#include "model/snled27351/engine.h"
#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/warm.h"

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

enum { LAST_DUTY = SNLED_CB * SNLED_CA - 1, ON_OFF_BYTES = SNLED_OPEN - SNLED_ON_OFF };

// ---- The guess.

// Its settings lie at 00h and from 11h to 1Ah. A 3731's frame 3 has on/off bits in between.
static bool writes_its_settings(const profile_t *profile) {
    return profile_count(profile, SNLED_PAGE_FUNCTION, SNLED_ID, SNLED_SOFTWARE_SLEEP) > 0 &&
           profile_count(profile, SNLED_PAGE_FUNCTION, SNLED_SHUTDOWN + 1, SNLED_ID - 1) == 0 &&
           profile_highest(profile, SNLED_PAGE_FUNCTION) <= SNLED_SOFTWARE_SLEEP;
}

// Firmware that leaves the settings alone writes nothing on their page but the run bit.
static bool writes_its_run_bit(const profile_t *profile) {
    return profile_highest(profile, SNLED_PAGE_FUNCTION) == SNLED_SHUTDOWN &&
           profile_highest(profile, SNLED_PAGE_CONTROL) < SNLED_OPEN;
}

// Whole rows of duties from 00h on. A 3731's frame ends at B3h, which is within a row.
static bool draws_rows(const profile_t *profile, unsigned page) {
    const unsigned end = (unsigned)(profile_highest(profile, page) + 1);
    return end % SNLED_CA == 0 && end > SNLED_SHORT && end <= LAST_DUTY + 1 &&
           profile_count(profile, page, 0, LAST_DUTY) == end;
}

// A 3731 has to select page 0Bh to wake, and this part has no page 2 and none above 4.
static match_t recognise(const profile_t *profile, uint8_t address, bool late) {
    (void)address;
    const unsigned pages = 1U << SNLED_PAGE_CONTROL | 1U << SNLED_PAGE_PWM |
                           1U << SNLED_PAGE_FUNCTION | 1U << SNLED_PAGE_CURRENT;
    const bool may_be = (profile->pages_selected & ~pages) == 0 && !profile->writes_high_registers;
    const bool is_sure = writes_its_settings(profile) || writes_its_run_bit(profile) ||
                         (draws_rows(profile, SNLED_PAGE_PWM) &&
                          profile_highest(profile, SNLED_PAGE_CONTROL) < SNLED_SHORT);
    const bool draws_late = late && profile_draws(profile, 0, LAST_DUTY) &&
                            profile_highest(profile, UNKNOWN_PAGE) == LAST_DUTY;
    const fit_t fit = !may_be                                   ? FIT_NONE
                      : is_sure                                 ? FIT_SURE
                      : draws_rows(profile, SNLED_PAGE_CONTROL) ? FIT_PAGING
                      : draws_late                              ? FIT_WEAK
                                                                : FIT_NONE;
    return (match_t){fit, PART_SNLED27351, NULL};
}

// A running driver sends duties, unless its first writes end just where the on/off bits do.
static void warm_up(chip_t *chip, const profile_t *profile, problem_t *assumed) {
    const uint8_t page = profile_highest(profile, UNKNOWN_PAGE) == ON_OFF_BYTES - 1
                             ? SNLED_PAGE_CONTROL
                             : SNLED_PAGE_PWM;
    warm_fill(chip, SNLED_ON_OFF, UINT8_MAX, ON_OFF_BYTES);
    warm_select(chip, SNLED_PAGE_CURRENT);
    warm_fill(chip, 0, UINT8_MAX, SNLED_CB);
    warm_select(chip, SNLED_PAGE_FUNCTION);
    warm_fill(chip, SNLED_SHUTDOWN, SNLED_SSD, 1);
    warm_select(chip, page);
    problem_set(assumed,
                "awake, twelve rows at current FFh, every LED on at duty 0, page %u selected",
                page);
}

static bool is_set_once(uint8_t reg) {
    return reg >= SNLED_PULLS && reg < SNLED_DETECTION;
}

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
    .recognise = recognise,
    .warm_up = warm_up,
    .is_set_once = is_set_once,
    .rules = OWN,
    .rule_count = OWN_RULE_COUNT,
    .on_access = on_access,
    .conclude = judge_scaling_and_rows,
};
