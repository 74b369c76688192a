// Checks the auto breath settings of the IS31FL3733 family. The chip has three auto breath modes
// (ABMs), each with its own settings.
#include <string.h>

#include "model/is31fl3733/engine.h"
#include "sim/diagnosis/checker.h"

enum { UNAVAILABLE_CODE, BREATH_NOT_LATCHED, BREATH_ORDER, BREATH_DISABLED };

static const rule_t RULES[] = {
    [UNAVAILABLE_CODE] = {"unavailable-code", LAYER_GATES, SEVERITY_WARNING,
                          TRAIT_CHEAP | TRAIT_NEEDS_START,
                          .meaning =
                              "An auto breath time has a code that the datasheet does not allow.",
                          .effect = "The simulated chip uses the nearest valid time. A real chip's "
                                    "behaviour is not specified.",
                          .fix = "Write a T2 code from 0 to 8, or a T4 code from 0 to 10, to bits "
                                 "4 to 1 of that register.",
                          .source = "3733 datasheet, Tables 15 and 16"},
    [BREATH_NOT_LATCHED] =
        {"breath-not-latched", LAYER_GATES, SEVERITY_WARNING, TRAIT_NEEDS_START | TRAIT_EXPLAINS,
         .meaning = "Auto breath times are changed, but 00h is not then written to register 0Eh.",
         .effect = "The LEDs go on breathing with the previous settings.",
         .fix =
             "After writing registers 02h to 0Dh on page 3 (function), write 00h to register 0Eh.",
         .source = "datasheet, 0Eh Time Update Register"},
    [BREATH_ORDER] =
        {"breath-order", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START,
         .meaning = "B_EN is set after the write to register 0Eh instead of before it.",
         .effect = "The first breath may start at the wrong point in its cycle.",
         .fix = "On page 3 (function), first write the times to registers 02h to 0Dh. Then clear "
                "and set B_EN (bit 1 of register 00h), and finally write 00h to register 0Eh.",
         .source = "3733 datasheet, Figure 16"},
    [BREATH_DISABLED] =
        {"breath-disabled", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START | TRAIT_EXPLAINS,
         .meaning = "LEDs are set to auto breath, but the enable bit B_EN is 0.",
         .effect = "These LEDs do not breathe, and show the duties in their PWM registers instead.",
         .fix = "Set B_EN, which is bit 1 of register 00h on page 3 (function).",
         .source = "3733 datasheet, Table 13"},
};

static const register_bits_t B_EN = {PAGE_FUNCTION, REG_CONFIGURATION, CONFIG_B_EN};
static const register_bits_t TIME_UPDATE = {PAGE_FUNCTION, REG_TIME_UPDATE, UINT8_MAX};

typedef struct {
    // For each auto breath mode, the last change to its settings that has not yet been latched by a
    // write to 0Eh.
    origin_t unlatched[ABM_COUNT];
    origin_t enabled_late;
    bool was_enabled;
    repeats_t bad_codes;
    access_t bad_code; // the first write of an invalid time code
    unsigned bad_abms; // one bit for each auto breath mode that was given an invalid time code
} state_t;

static unsigned code_of(const access_t *access) {
    return (access->value >> 1) & 0x0FU;
}

static bool is_t2(const access_t *access) {
    return (access->reg - (unsigned)REG_ABM1) % BREATH_REGISTERS == 0;
}

static void note_setting(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    const unsigned abm = (access->reg - (unsigned)REG_ABM1) / BREATH_REGISTERS;
    const bool has_times = (access->reg - (unsigned)REG_ABM1) % BREATH_REGISTERS < 2;
    if (has_times && !is_misdirected(at) &&
        code_of(access) > (is_t2(access) ? MAX_T2_CODE : MAX_T4_CODE)) {
        state->bad_code = state->bad_codes.count == 0 ? *access : state->bad_code;
        state->bad_abms |= 1U << abm;
        note_repeat(&state->bad_codes, at->now);
    }
    if (access->value != access->previous) {
        state->unlatched[abm] = at->now;
    }
}

static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if (access->page != PAGE_FUNCTION || access->outcome != ACCESS_STORED) {
        return;
    }
    if (access->reg == REG_CONFIGURATION && (access->value & ~access->previous & CONFIG_B_EN)) {
        state->was_enabled = true;
        state->enabled_late = was_written(at, TIME_UPDATE) ? at->now : state->enabled_late;
    } else if (access->reg == REG_TIME_UPDATE && access->value == 0) {
        memset(state->unlatched, 0, sizeof state->unlatched);
        state->enabled_late = (origin_t){0};
    } else if (access->reg >= REG_ABM1 && access->reg < REG_TIME_UPDATE) {
        note_setting(at, access);
    }
}

// A count of the LEDs that are set to auto breath, and the first of them.
typedef struct {
    unsigned count, first;
    unsigned abms; // one bit for each auto breath mode that these LEDs use
} breathing_t;

static breathing_t find_breathing(const chip_t *chip) {
    breathing_t breathing = {0};
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        const unsigned mode = chip->registers[PAGE_ABM][led] & ABMS_MASK;
        if (mode != 0) {
            breathing.first = breathing.count++ == 0 ? led : breathing.first;
            breathing.abms |= 1U << (mode - 1);
        }
    }
    return breathing;
}

// Reports invalid time codes. The finding is only a note if no LED uses the affected auto breath
// modes, or if auto breath was never enabled.
static void judge_codes(const inspection_t *at, const breathing_t *breathing) {
    const state_t *state = at->state;
    const access_t *bad = &state->bad_code;
    if (state->bad_codes.count == 0) {
        return;
    }
    finding_t finding = new_finding(at, &RULES[UNAVAILABLE_CODE], state->bad_codes.first,
                                    "the auto breath time T%u is set to code %u (register %02Xh on "
                                    "page 3), which the datasheet does not allow",
                                    is_t2(bad) ? 2 : 4, code_of(bad), bad->reg);
    if (!state->was_enabled || (state->bad_abms & breathing->abms) == 0) {
        finding.severity = SEVERITY_NOTE;
    }
    depend_on_writes(&finding, &state->bad_codes, bad);
    emit(at, &finding);
}

// Reports an off time (T4) of 0 at a PWM frequency of 26.7 kHz. The note under Table 16 of the
// 3733B's datasheet forbids that combination.
static void judge_off_time(const inspection_t *at, unsigned abm) {
    enum { PFS_26_7_KHZ = 2, T4_BITS = 0x1E };
    const register_bits_t pfs = {PAGE_FUNCTION, REG_CONFIGURATION, CONFIG_PFS};
    const register_bits_t t4 = {PAGE_FUNCTION, (uint8_t)(REG_ABM1 + abm * BREATH_REGISTERS + 1),
                                T4_BITS};
    if (chip_part(at->chip)->rate_count > 1 &&
        chip_bits(at->chip, pfs) >> CONFIG_PFS_SHIFT == PFS_26_7_KHZ &&
        chip_bits(at->chip, t4) == 0) {
        finding_t finding = new_finding(at, &RULES[UNAVAILABLE_CODE], changed_at(at, pfs),
                                        "auto breath mode ABM-%u has an off time (T4) of 0, which "
                                        "the datasheet forbids at a PWM frequency of 26.7 kHz",
                                        abm + 1);
        set_fix(&finding,
                "Write a T4 code above 0 to bits 4 to 1 of register %02Xh on page 3 (function), or "
                "choose another PWM frequency.",
                t4.reg);
        emit(at, &finding);
    }
}

static void report_disabled(const inspection_t *at, const breathing_t *breathing) {
    const register_bits_t mode = chip_led_bits(at->chip, breathing->first, ROLE_EFFECT);
    finding_t finding = new_finding(
        at, &RULES[BREATH_DISABLED], changed_at(at, mode),
        "%s %s set to auto breath, but auto breath is not enabled (B_EN is 0)",
        phrase_count(breathing->count, "LED").text, breathing->count == 1 ? "is" : "are");
    if (!((const state_t *)at->state)->was_enabled && !at->facts->epoch.has_lit &&
        chip_ssd(at->chip)) {
        APPEND(finding.message, ", and no LED ever lit");
        finding.severity = SEVERITY_WARNING;
    }
    depend_on_bits(&finding, B_EN);
    emit(at, &finding);
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const breathing_t breathing = find_breathing(at->chip);
    judge_codes(at, &breathing);
    if (breathing.count == 0) {
        return;
    }
    if (chip_bits(at->chip, B_EN) == 0) {
        report_disabled(at, &breathing);
        return;
    }
    origin_t unlatched = {0};
    for (unsigned abm = 0; abm < ABM_COUNT; abm++) {
        if ((breathing.abms >> abm) & 1) {
            judge_off_time(at, abm);
            unlatched =
                is_after(state->unlatched[abm], unlatched) ? state->unlatched[abm] : unlatched;
        }
    }
    if (has_happened(unlatched)) {
        report(at, &RULES[BREATH_NOT_LATCHED], unlatched,
               "the auto breath times written here never took effect, because 00h was not written "
               "to register 0Eh afterwards");
    } else if (has_happened(state->enabled_late)) {
        report(at, &RULES[BREATH_ORDER], state->enabled_late,
               "auto breath (B_EN) was enabled after the write to register 0Eh, but should be "
               "enabled before it");
    }
}

const checker_t IS31FL3733_BREATH_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                             .forgets_on_reset = true, .on_write = on_write,
                                             .judge_chip = judge_chip};
