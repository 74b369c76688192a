// The auto breath of the IS31FL3733 and its relatives.
#include <string.h>

#include "model/is31fl3733/engine.h"
#include "sim/diagnosis/checker.h"

enum { UNAVAILABLE_CODE, BREATH_NOT_LATCHED, BREATH_ORDER, BREATH_DISABLED };

static const rule_t RULES[] = {
    [UNAVAILABLE_CODE] = {"unavailable-code", LAYER_GATES, SEVERITY_WARNING,
                          TRAIT_CHEAP | TRAIT_NEEDS_START,
                          .effect =
                              "The model runs the nearest time that it has; the real chip may do "
                              "anything.",
                          .fix = "Use T2 codes up to 8, and T4 codes up to 10.",
                          .source = "Tables 15 and 16"},
    [BREATH_NOT_LATCHED] = {"breath-not-latched", LAYER_GATES, SEVERITY_WARNING,
                            TRAIT_NEEDS_START | TRAIT_EXPLAINS,
                            .effect = "The LEDs breathe with the settings from before.",
                            .fix = "Write 00h to 0Eh of page 3 after 02h-0Dh.",
                            .source = "0Eh Time Update Register"},
    [BREATH_ORDER] = {"breath-order", LAYER_GATES, SEVERITY_NOTE, TRAIT_NEEDS_START,
                      .effect = "The first loop may start at the wrong point.",
                      .fix = "Write the times, clear B_EN, set B_EN, then write 0Eh.",
                      .source = "Figure 16"},
    [BREATH_DISABLED] = {"breath-disabled", LAYER_GATES, SEVERITY_NOTE,
                         TRAIT_NEEDS_START | TRAIT_EXPLAINS,
                         .effect = "They follow their PWM registers.",
                         .fix = "Set B_EN, bit 1 of 00h on page 3.", .source = "Table 13"},
};

static const register_bits_t B_EN = {PAGE_FUNCTION, REG_CONFIGURATION, CONFIG_B_EN};
static const register_bits_t TIME_UPDATE = {PAGE_FUNCTION, REG_TIME_UPDATE, UINT8_MAX};

typedef struct {
    origin_t unlatched[ABM_COUNT]; // a change of that machine's times that 0Eh has not latched
    origin_t enabled_late;
    bool was_enabled;
    repeats_t bad_codes;
    access_t bad_code;     // the first
    unsigned bad_machines; // a bit for each that was given one
} state_t;
CHIP_STATE_IS(state_t);

static unsigned code_of(const access_t *access) {
    return (access->value >> 1) & 0x0FU;
}

static bool is_t2(const access_t *access) {
    return (access->reg - (unsigned)REG_ABM1) % BREATH_REGISTERS == 0;
}

static void note_setting(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    const unsigned machine = (access->reg - (unsigned)REG_ABM1) / BREATH_REGISTERS;
    const bool has_times = (access->reg - (unsigned)REG_ABM1) % BREATH_REGISTERS < 2;
    if (has_times && !is_misdirected(at) &&
        code_of(access) > (is_t2(access) ? MAX_T2_CODE : MAX_T4_CODE)) {
        state->bad_code = state->bad_codes.count == 0 ? *access : state->bad_code;
        state->bad_machines |= 1U << machine;
        note_repeat(&state->bad_codes, at->now);
    }
    if (access->value != access->previous) {
        state->unlatched[machine] = at->now;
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

// The LEDs that are set to auto breath.
typedef struct {
    unsigned count, first;
    unsigned machines; // a bit for each that they use
} breathing_t;

static breathing_t find_breathing(const chip_t *chip) {
    breathing_t breathing = {0};
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        const unsigned mode = chip->registers[PAGE_ABM][led] & ABMS_MASK;
        if (mode != 0) {
            breathing.first = breathing.count++ == 0 ? led : breathing.first;
            breathing.machines |= 1U << (mode - 1);
        }
    }
    return breathing;
}

// A time of a machine that no LED uses does no harm.
static void judge_codes(const inspection_t *at, const breathing_t *breathing) {
    const state_t *state = at->state;
    const access_t *bad = &state->bad_code;
    if (state->bad_codes.count == 0) {
        return;
    }
    finding_t finding = new_finding(at, &RULES[UNAVAILABLE_CODE], state->bad_codes.first,
                                    "T%u code %u, in %02Xh of page 3, is unavailable",
                                    is_t2(bad) ? 2 : 4, code_of(bad), bad->reg);
    if (!state->was_enabled || (state->bad_machines & breathing->machines) == 0) {
        finding.severity = SEVERITY_NOTE;
    }
    rest_on_writes(&finding, &state->bad_codes, bad);
    emit(at, &finding);
}

// The note under Table 16 of the 3733B.
static void judge_off_time(const inspection_t *at, unsigned machine) {
    enum { PFS_26_7_KHZ = 2, T4_BITS = 0x1E };
    const register_bits_t pfs = {PAGE_FUNCTION, REG_CONFIGURATION, CONFIG_PFS};
    const register_bits_t t4 = {PAGE_FUNCTION, (uint8_t)(REG_ABM1 + machine * BREATH_REGISTERS + 1),
                                T4_BITS};
    if (chip_part(at->chip)->rate_count > 1 &&
        chip_bits(at->chip, pfs) >> CONFIG_PFS_SHIFT == PFS_26_7_KHZ &&
        chip_bits(at->chip, t4) == 0) {
        finding_t finding = new_finding(
            at, &RULES[UNAVAILABLE_CODE], changed_at(at, pfs),
            "ABM-%u has T4 code 0, which the datasheet forbids at 26.7 kHz", machine + 1);
        set_fix(&finding, "Give T4 a code above 0, or choose another PWM frequency.");
        emit(at, &finding);
    }
}

static void report_disabled(const inspection_t *at, const breathing_t *breathing) {
    const register_bits_t mode = chip_led_bits(at->chip, breathing->first, ROLE_EFFECT);
    finding_t finding = new_finding(at, &RULES[BREATH_DISABLED], changed_at(at, mode),
                                    "%s set to auto breath, but it is not enabled (B_EN is 0)",
                                    phrase_count(breathing->count, "LED").text);
    if (!((const state_t *)at->state)->was_enabled && !at->facts->epoch.has_lit &&
        chip_ssd(at->chip)) {
        APPEND(finding.message, ", and nothing ever lit");
        finding.severity = SEVERITY_WARNING;
    }
    rest_on_bits(&finding, B_EN);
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
    for (unsigned machine = 0; machine < ABM_COUNT; machine++) {
        if ((breathing.machines >> machine) & 1) {
            judge_off_time(at, machine);
            unlatched = is_after(state->unlatched[machine], unlatched) ? state->unlatched[machine]
                                                                       : unlatched;
        }
    }
    if (has_happened(unlatched)) {
        report(at, &RULES[BREATH_NOT_LATCHED], unlatched,
               "the auto breath times written here never took effect, as no write of 00h to 0Eh "
               "followed");
    } else if (has_happened(state->enabled_late)) {
        report(at, &RULES[BREATH_ORDER], state->enabled_late,
               "auto breath (B_EN) was enabled after the write to 0Eh, not before it");
    }
}

const checker_t IS31FL3733_BREATH_CHECKER = {RULES_OF(RULES), ONLY_FAMILY(FAMILY_IS31FL3733),
                                             .forgets_on_reset = true, .on_write = on_write,
                                             .judge_chip = judge_chip};
