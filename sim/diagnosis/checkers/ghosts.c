// Checks for ghosts: LEDs that should be dark, but glow faintly because of stray current.
#include "sim/diagnosis/checker.h"
#include "sim/diagnosis/gates/gates.h"
#include "sim/family.h"

enum { GHOSTS };

static const rule_t RULES[] = {
    [GHOSTS] = {"ghosts", LAYER_BOARD, SEVERITY_NOTE, TRAIT_ADVICE,
                .meaning = "Dark LEDs carry stray current, or de-ghosting is off.",
                .effect =
                    "This is a prediction that depends on the capacitance of the board's column "
                    "and row wires. You can add those to --chip, as in cs_pf=80,sw_pf=120.",
                .fix = "Switch the part's de-ghosting on.",
                .source = "datasheet, De-ghost function", .brief = "dark LEDs may glow faintly"},
};

// Returns true if the last picture has both lit and dark LEDs, and the chip's de-ghosting resistors
// are all off. With --warm it returns false, because the capture may have missed their setting.
static bool lacks_resistors(const inspection_t *at) {
    const shown_picture_t *shown = &at->facts->shown;
    bool has_dark_led = false;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        has_dark_led |= at->config->fitted[led] && shown->picture.duty[led] == 0;
    }
    return shown->has_light && has_dark_led && resistors_are_off(at->chip) &&
           !at->sim->devices[at->index].warmed;
}

static void judge_chip(const inspection_t *at) {
    if (survey_of_run(at) == NULL || !physics_is_known(at->config)) {
        return;
    }
    const worst_ghosts_t worst =
        survey_find_worst(survey_of_run(at), at->sim->board, (size_t)at->index).ghosts;
    finding_t finding;
    if (worst.count > 0) {
        finding = new_finding(at, &RULES[GHOSTS], (origin_t){worst.at.time_ns, worst.at.line},
                              "%s may glow faintly: %s carries %.0f nA of stray current",
                              phrase_count(worst.count, "dark LED").text,
                              name_of(at, worst.led).text, 1e6 * worst.ma);
        finding.is_advice = !at->config->capacitance_is_stated;
    } else if (worst.range != GHOSTS_IN_RANGE) {
        finding = new_finding(
            at, &RULES[GHOSTS], (origin_t){worst.unjudged_at.time_ns, worst.unjudged_at.line},
            "is31sim cannot predict whether dark LEDs glow in this picture, because %s",
            ghost_range_reason(worst.range));
    } else if (lacks_resistors(at)) {
        finding = new_finding(at, &RULES[GHOSTS], at->facts->shown.settled.origin,
                              "the de-ghosting resistors are off, so dark LEDs may glow on a real "
                              "board, although the simulation finds less than %.0f nA in each",
                              1e6 * VISIBLE_GHOST_MA);
    } else {
        return;
    }
    set_fix(&finding, "%s", chip_sim_family(at->chip)->ghost_fix);
    emit(at, &finding);
}

const checker_t GHOSTS_CHECKER = {RULES_OF(RULES), .judge_chip = judge_chip};
