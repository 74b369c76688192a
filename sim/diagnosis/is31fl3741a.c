// The diagnosis of the IS31FL3741A: its reset, its settings, open/short detection, and currents
// beyond its datasheet.
#include "model/is31fl3741a/engine.h"
#include "sim/diagnosis/family_rules.h"
#include "sim/light/led.h"

enum {
    SECOND_PAGE_MISSED,
    RESET_KEY,
    PAGE_AFTER_RESET,
    UNLISTED_PFS,
    NO_SCAN,
    DETECTION_NOT_RESTARTED,
    CURRENT_BEYOND,
    OWN_RULE_COUNT
};

static const rule_t OWN[OWN_RULE_COUNT] = {
    [SECOND_PAGE_MISSED] = {"second-page-missed", LAYER_DATA, SEVERITY_WARNING,
                            TRAIT_OMITS | TRAIT_SYMPTOM | TRAIT_EXPLAINS,
                            "SW7 to SW9, and CS31 to CS39 of every row, stay dark.",
                            "Send 180 bytes, select page 1, and send the other 171 from 00h.",
                            "3741A, Table 7"},
    [RESET_KEY] = {"reset-key", LAYER_DATA, SEVERITY_WARNING, TRAIT_SYMPTOM,
                   "No reset happened, and the old state survives.", "Write AEh to 3Fh of page 4.",
                   "3741A, 3Fh Reset Register"},
    [PAGE_AFTER_RESET] = {"page-after-reset", LAYER_DATA, SEVERITY_NOTE, TRAIT_SYMPTOM,
                          "The model keeps page 4 selected [3741-reset]; the real chip may go back "
                          "to page 0.",
                          "Select the page again after a reset.", "3741A, Table 3"},
    [UNLISTED_PFS] = {"unlisted-pfs", LAYER_GATES, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_SYMPTOM,
                      "The model runs at 29 kHz [3741-pfs]; the real chip may do anything.",
                      "Write 00h, 03h, 07h or 0Bh to 36h of page 4.", "3741A, Table 15"},
    [NO_SCAN] =
        {"no-scan", LAYER_GATES, SEVERITY_NOTE, TRAIT_CHEAP | TRAIT_SYMPTOM,
         "The model drives the LEDs of SW1 alone [3741-no-scan]; the datasheet says no more.",
         "For a matrix, use SWS codes 0 to 7.", "3741A, Table 11"},
    [DETECTION_NOT_RESTARTED] = {"detection-not-restarted", LAYER_GATES, SEVERITY_WARNING,
                                 TRAIT_SYMPTOM,
                                 "The results stay those of the other test [3741-detection].",
                                 "Write 00 to OSDE between two tests.", "3741A, Table 11"},
    [CURRENT_BEYOND] = {"current-beyond-datasheet", LAYER_BOARD, SEVERITY_NOTE, 0,
                        "The currents, headroom and heat are extrapolated.",
                        "Lower GCC or the scaling bytes.", "3741A, electrical characteristics"},
};

enum { MARK_DETECTION, MARK_OVERRUN };

// ---- The rules.

static void check_configuration(const inspection_t *at, const access_t *access) {
    check_run_bit_kept(at, access);
    if ((access->value & PG4_OSDE) != 0 && (access->previous & PG4_OSDE) == 0) {
        at->record->epoch.marks[MARK_DETECTION] = at->now;
    }
    const unsigned asked = access->value & PG4_OSDE;
    if (asked != 0 && (asked == PG4_OSDE_SHORT) != at->chip->is31fl3741a.detects_shorts) {
        report(at, &OWN[DETECTION_NOT_RESTARTED], at->now,
               "the test for %s was asked for while OSDE still chose the other test",
               asked == PG4_OSDE_SHORT ? "shorts" : "opens");
    }
    if (access->value >> PG4_SWS_SHIFT == PG4_SWS_NO_SCAN) {
        report(at, &OWN[NO_SCAN], at->now, "SWS is 8, which stops the scan");
    }
}

static void check_setting(const inspection_t *at, const access_t *access) {
    const chip_record_t *record = at->record;
    if (has_happened(record->cleared) && !record->cleared_by_power &&
        is_after(record->cleared, record->selected)) {
        report(at, &OWN[PAGE_AFTER_RESET], at->now,
               "%02Xh was written after the reset in line %u, with no page selected since",
               access->reg, record->cleared.line);
    }
    if (access->reg == PG4_CONFIGURATION) {
        check_configuration(at, access);
    } else if (access->reg == PG4_PWM_FREQUENCY && !is31fl3741a_pfs_is_defined(access->value)) {
        report(at, &OWN[UNLISTED_PFS], at->now,
               "PFS code %u, in 36h of page 4, is not one that the datasheet lists",
               access->value & PG4_PFS);
    } else if (access->role == ROLE_RESET && at->diagnosis->message.length == 2) {
        report(at, &OWN[RESET_KEY], at->now,
               "the reset register, 3Fh of page 4, was given %02Xh, but only AEh resets the chip",
               access->value);
    }
}

static void on_access(const inspection_t *at, const access_t *access, bool is_read) {
    const is31fl3741a_t *state = &at->chip->is31fl3741a;
    if (is_read && access->role == ROLE_OPEN_OR_SHORT) {
        check_detection_read(
            at, at->record->epoch.marks[MARK_DETECTION], state->detection_ticks > 0,
            state->detection_gcc,
            "Take OSDE from 00 to 01 or 10, then wait two scans (648 us at 29 kHz).");
    } else if (!is_read && access->outcome == ACCESS_STORED && access->page == PG_FUNCTION &&
               access->reg < FIRST_COMMON) {
        check_setting(at, access);
    } else if (!is_read && access->page == PG_PWM_1 && access->value != 0 &&
               at->diagnosis->message.dropped_count >= PG_LOW_CS) {
        at->record->epoch.marks[MARK_OVERRUN] = at->now;
    }
}

// The datasheet has figures for one current only, and no limit.
static void judge_current(const inspection_t *at) {
    uint8_t scaling[MAX_LEDS];
    unsigned most = 0;
    chip_scaling(at->chip, scaling);
    for (unsigned led = 0; led < part_led_slots(chip_part(at->chip)); led++) {
        most = at->config->fitted[led] && scaling[led] > most ? scaling[led] : most;
    }
    const register_bits_t gcc = chip_family(at->chip)->current;
    const double set_ma = set_current_ma(at->config, chip_bits(at->chip, gcc)) * most / UNITY_GAIN;
    const unsigned rated_ma = chip_part(at->chip)->electrical->column_ma;
    if (at->record->epoch.has_lit && set_ma > rated_ma + 1) {
        report(
            at, &OWN[CURRENT_BEYOND], history_changed(&at->record->history, at->chip, gcc),
            "with rext at %gk, GCC and scaling set up to %.0f mA an LED; the datasheet goes up to "
            "%u mA",
            at->config->rext_ohms / 1e3, set_ma, rated_ma);
    }
}

// A row's worth of duties beyond the first page was meant for the second, unless that gets its own.
static void judge_overrun(const inspection_t *at) {
    const origin_t overrun = at->record->epoch.marks[MARK_OVERRUN];
    const register_bits_t next = {PG_PWM_2, 0, UINT8_MAX};
    if (has_happened(overrun) && chip_bits(at->chip, next) == 0 &&
        is_after(overrun, history_written(&at->record->history, next))) {
        report(at, &OWN[SECOND_PAGE_MISSED], overrun,
               "a burst of duties runs on past B3h of page 0, but does not carry over to page 1");
    }
}

static void conclude(const inspection_t *at) {
    judge_overrun(at);
    judge_scaling_and_rows(at);
    judge_current(at);
}

const family_rules_t IS31FL3741A_RULES = {
    .ghost_fix =
        "Give the lines stronger pull resistors, in 02h of page 4: 33h is 2 kOhm for both.",
    .rules = OWN,
    .rule_count = OWN_RULE_COUNT,
    .on_access = on_access,
    .conclude = conclude,
};
