// What only an IS31FL3741A can get wrong: its second page of duties, its settings and its current.
#include "model/is31fl3741a/engine.h"
#include "sim/diagnosis/checker.h"
#include "sim/diagnosis/set_current.h"

enum { SECOND_PAGE_MISSED, UNLISTED_PFS, NO_SCAN, DETECTION_NOT_RESTARTED, CURRENT_BEYOND };

static const rule_t RULES[] = {
    [SECOND_PAGE_MISSED] = {"second-page-missed", LAYER_DATA, SEVERITY_WARNING,
                            TRAIT_NEEDS_START | TRAIT_EXPLAINS,
                            .effect = "SW7 to SW9, and CS31 to CS39 of every row, stay dark.",
                            .fix =
                                "Send 180 bytes, select page 1, and send the other 171 from 00h.",
                            .source = "3741A, Table 7"},
    [UNLISTED_PFS] = {"unlisted-pfs", LAYER_GATES, SEVERITY_WARNING, TRAIT_CHEAP,
                      .effect =
                          "The model runs at 29 kHz [3741-pfs]; the real chip may do anything.",
                      .fix = "Write 00h, 03h, 07h or 0Bh to 36h of page 4.",
                      .source = "3741A, Table 15"},
    [NO_SCAN] = {"no-scan", LAYER_GATES, SEVERITY_NOTE, TRAIT_CHEAP,
                 .effect =
                     "The model drives the LEDs of SW1 alone [3741-no-scan]; the datasheet says no "
                     "more.",
                 .fix = "For a matrix, use SWS codes 0 to 7.", .source = "3741A, Table 11"},
    [DETECTION_NOT_RESTARTED] = {"detection-not-restarted", LAYER_GATES, SEVERITY_NOTE,
                                 TRAIT_NEEDS_START,
                                 .effect =
                                     "The results stay those of the other test [3741-detection].",
                                 .fix = "Write 00 to OSDE between two tests.",
                                 .source = "3741A, Table 11"},
    [CURRENT_BEYOND] = {"current-beyond-datasheet", LAYER_BOARD, SEVERITY_NOTE, 0,
                        .effect = "The currents, headroom and heat are extrapolated.",
                        .fix = "Lower GCC or the scaling bytes.",
                        .source = "3741A, electrical characteristics"},
};

typedef struct {
    origin_t overrun; // a row's worth of duties beyond the first page
} state_t;
CHIP_STATE_IS(state_t);

static void check_configuration(const inspection_t *at, const access_t *access) {
    const unsigned asked = access->value & PG4_OSDE;
    if (asked != 0 && (asked == PG4_OSDE_SHORT) != at->chip->is31fl3741a.detects_shorts) {
        report_access(at, &RULES[DETECTION_NOT_RESTARTED], access,
                      "the test for %s was asked for while OSDE still chose the other test",
                      asked == PG4_OSDE_SHORT ? "shorts" : "opens");
    }
    if (access->value >> PG4_SWS_SHIFT == PG4_SWS_NO_SCAN) {
        report_access(at, &RULES[NO_SCAN], access, "SWS is 8, which stops the scan");
    }
}

static void on_write(const inspection_t *at, const access_t *access) {
    const bool is_setting = access->outcome == ACCESS_STORED && access->page == PG_FUNCTION;
    if (is_setting && access->reg == PG4_CONFIGURATION) {
        check_configuration(at, access);
    } else if (is_setting && access->reg == PG4_PWM_FREQUENCY &&
               !is31fl3741a_pfs_is_defined(access->value)) {
        report_access(at, &RULES[UNLISTED_PFS], access,
                      "PFS code %u, in 36h of page 4, is not one that the datasheet lists",
                      access->value & PG4_PFS);
    } else if (access->page == PG_PWM_1 && access->value != 0 && at->bus->bytes[0] < FIRST_COMMON &&
               at->bus->bytes[0] + at->bus->message.length > PG_FIRST_PAGE_BYTES + PG_LOW_CS) {
        ((state_t *)at->state)->overrun = at->now;
    }
}

// Duties beyond the first page were meant for the second, unless that gets its own.
static void judge_overrun(const inspection_t *at) {
    const origin_t overrun = ((const state_t *)at->state)->overrun;
    const register_bits_t next = {PG_PWM_2, 0, UINT8_MAX};
    if (has_happened(overrun) && chip_bits(at->chip, next) == 0 &&
        is_after(overrun, history_written(&at->facts->history, next))) {
        finding_t finding = new_finding(
            at, &RULES[SECOND_PAGE_MISSED], overrun,
            "a burst of duties runs on past B3h of page 0, but does not carry over to page 1");
        register_set_add_range(&finding.lost.registers, PG_PWM_2, 0, PG_SECOND_PAGE_BYTES - 1);
        emit(at, &finding);
    }
}

static void judge_chip(const inspection_t *at) {
    judge_overrun(at);
    if (at->facts->epoch.has_lit && current_is_extrapolated(at->config, at->chip)) {
        report(at, &RULES[CURRENT_BEYOND], changed_at(at, chip_family(at->chip)->current),
               "with rext at %gk, GCC and scaling set up to %.0f mA an LED; the datasheet goes up "
               "to %u mA",
               at->config->rext_ohms / 1e3, highest_set_ma(at->config, at->chip),
               chip_part(at->chip)->electrical->column_ma);
    }
}

const checker_t IS31FL3741A_CHECKER = {RULES_OF(RULES), ONLY_FAMILY(FAMILY_IS31FL3741A),
                                       .forgets_on_reset = true, .on_write = on_write,
                                       .judge_chip = judge_chip};
