// Checks for a chip that gives no light at all. Either it was never sent a picture, or a gate is
// closed, which means that some condition for light is not met: for example, the run bit is 0.
#include "sim/diagnosis/checkers/darkness.h"

enum { NO_PICTURES, NEVER_LIT, HELD_DARK, ALL_ZERO };

#define TRAITS (TRAIT_NEEDS_START | TRAIT_EXPLAINS)

static const rule_t RULES[] = {
    [NO_PICTURES] = {"no-pictures", LAYER_DATA, SEVERITY_NOTE, TRAITS,
                     .meaning = "A chip gets no duties, apart from being cleared once.",
                     .effect = "The chip has no picture to show, so its LEDs are dark.",
                     .fix = "If its LEDs should light, write duties above 0 to its PWM registers. "
                            "Check which address and page the firmware sends its pictures to.",
                     .source = "datasheet, PWM Register"},
    [NEVER_LIT] = {"never-lit", LAYER_GATES, SEVERITY_WARNING, TRAITS | TRAIT_NAMES_GATES,
                   .meaning = "A chip is given duties, but never lights an LED.",
                   .effect = "The chip stored the duties, but drove no current through the LEDs.",
                   .fix = "Run `is31sim why` with the name of one dark LED, to see everything that "
                          "keeps it dark.",
                   .source = "datasheet, Shutdown mode and the register descriptions"},
    [HELD_DARK] =
        {"held-dark", LAYER_GATES, SEVERITY_NOTE, TRAITS | TRAIT_NAMES_GATES | TRAIT_CHEAP,
         .meaning = "A chip has duties, but ends shut down, or with no global current or clock.",
         .effect = "The chip is driving no current at the end of the input.",
         .fix =
             "If the chip should be lit, run `is31sim why` to get the writes that would light it.",
         .source = "datasheet, Shutdown mode and the register descriptions"},
    [ALL_ZERO] = {"all-zero", LAYER_GATES, SEVERITY_NOTE, TRAITS,
                  .meaning = "Every duty in every picture is 0.",
                  .effect =
                      "The chip works, but every picture that it was sent is completely dark.",
                  .fix = "If its LEDs should light, check that the firmware's brightness scaling "
                         "and gamma correction do not round every duty down to 0.",
                  .source = "datasheet, PWM Register"},
};

// A chip that has shown at least this many lit pictures is treated as showing an animation.
enum { ANIMATION_PICTURES = 3 };

// Of the board's other chips, the one that has shown the most pictures. A dark chip is more
// suspicious if another chip is busy.
typedef struct {
    const chip_facts_t *facts; // null if no other chip has shown a picture
    uint8_t address;
    bool animates;
    bool is_mostly_lit; // at least half of its LEDs have been lit
} busiest_chip_t;

static busiest_chip_t find_busiest_other_chip(const inspection_t *at) {
    busiest_chip_t busiest = {0};
    for (size_t chip = 0; chip < at->sim->board->chip_count; chip++) {
        const chip_facts_t *facts = facts_of_chip(at, chip);
        const chip_config_t *config = &at->sim->board->chips[chip];
        if ((int)chip == at->index ||
            facts->pictures <= (busiest.facts != NULL ? busiest.facts->pictures : 0)) {
            continue;
        }
        unsigned fitted = 0;
        unsigned lit = 0;
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            fitted += config->fitted[led];
            lit += led_bit(facts->epoch.lit_leds, led);
        }
        busiest = (busiest_chip_t){facts, config->address, facts->pictures >= ANIMATION_PICTURES,
                                   2 * lit >= fitted};
    }
    return busiest;
}

// ---- Closed gates.

static void describe_gate(const inspection_t *at, finding_t *finding, const gate_t *gate,
                          unsigned led, bool is_first) {
    APPEND(finding->message, is_first ? ": " : "; also, ");
    if (gate->is_of_led) {
        APPEND(finding->message, is_first ? "for example, %s is dark because " : "for %s, ",
               name_of(at, led).text);
    }
    APPEND(finding->message, "%s", gate->cause);
    if (!at->thorough) {
        return;
    }
    if (gate->has_origin && has_happened(gate->origin)) {
        APPEND(finding->message, " (%s)", place_of(at, gate->origin).text);
    } else if (gate->has_origin) {
        APPEND(finding->message, " (%s)", unwritten_words(gate));
    }
}

// Finds each condition (gate) that keeps an LED dark, such as a run bit of 0. Describes it in the
// finding's message, and adds its register to those that the finding depends on. Returns whether
// there is any such condition. If `whole_chip` is set, only the conditions that affect the whole
// chip are considered.
static bool add_closed_gates(const inspection_t *at, finding_t *finding, unsigned led,
                             bool whole_chip) {
    gates_t gates;
    list_gates(at, led, &gates);
    unsigned count = 0;
    char fix[FIX_SIZE] = "";
    for (const gate_t *gate = gates.items; gate < gates.items + gates.count; gate++) {
        if (whole_chip && gate->is_of_led) {
            continue;
        }
        finding->depends_on.is_incomplete |= gate->is_meant_closed;
        if (gate->state != GATE_CLOSED) {
            continue;
        }
        const origin_t harm = gate_harmful_write(gate);
        if (count == 0 && has_happened(harm)) {
            finding->origin = harm;
        }
        describe_gate(at, finding, gate, led, count++ == 0);
        if (at->thorough && gate->hint[0] != '\0' && !gate->repeats_hint) {
            APPEND(finding->message, ", %s", gate->hint);
        }
        depend_on_gate(finding, at->sim->board, gate);
        describe_cure(gate, at->sim->board, (size_t)at->index, fix, sizeof fix);
    }
    if (fix[0] != '\0' && !whole_chip) {
        set_fix(finding, "%s", fix);
    }
    return count > 0;
}

// Returns a part from another family that can have this chip's address, and whose pages are exactly
// the ones that the firmware selected. Returns null if there is none.
static const part_t *part_with_selected_pages(const inspection_t *at) {
    for (part_id_t id = 0; id < PART_COUNT; id++) {
        const family_t *family = part_get(id)->family;
        unsigned pages = 0;
        for (unsigned page = 0; page < MAX_PAGES; page++) {
            pages |= family->map->pages[page].name != NULL ? 1U << page : 0;
        }
        if (family != chip_family(at->chip) && pages == at->facts->pages_selected &&
            part_answers_at(part_get(id), at->config->address)) {
            return part_get(id);
        }
    }
    return NULL;
}

static void judge_never_lit(const inspection_t *at, unsigned example) {
    const part_t *other = part_with_selected_pages(at);
    finding_t finding = new_finding(at, &RULES[NEVER_LIT], at->facts->epoch.last_duty, "%s", "");
    if (other != NULL) {
        APPEND(finding.message, "the traffic looks as if it was meant for the %s; ", other->name);
    }
    APPEND(finding.message, "%s, but no LED %s",
           has_happened(at->facts->epoch.first_duty) ? "duties were set"
                                                     : "LEDs were given an effect",
           at->facts->pictures > 0 ? "lit again" : "ever lit");
    if (!add_closed_gates(at, &finding, example, false)) {
        return;
    }
    if (other != NULL) {
        set_fix(&finding,
                "Use a driver for the %s in the firmware. If the board really has the other part, "
                "name that part with --chip.",
                chip_part(at->chip)->name);
    }
    emit(at, &finding);
}

// Reports a chip that has duties but ends up dark. Shutting a whole board down is normal, so this
// is a warning only if another chip goes on animating.
static void judge_held_dark(const inspection_t *at, unsigned example) {
    finding_t finding = new_finding(at, &RULES[HELD_DARK], at->facts->epoch.last_duty,
                                    "duties are set, but no LED is lit");
    if (!add_closed_gates(at, &finding, example, true)) {
        return;
    }
    const busiest_chip_t busiest = find_busiest_other_chip(at);
    if (busiest.animates && busiest.facts->shown.has_light &&
        busiest.facts->shown.settled.origin.time_ns > finding.origin.time_ns + LASTING_NS) {
        APPEND(finding.message, "; meanwhile the chip at 0x%02X goes on showing new pictures",
               busiest.address);
        finding.severity = SEVERITY_WARNING;
    }
    emit(at, &finding);
}

// ---- Chips that got no picture.

static void depend_on_any_duty(const inspection_t *at, finding_t *finding) {
    for (uint8_t page = 0; page < (uint8_t)MAX_PAGES; page++) {
        const register_spec_t *block = block_of(at->chip, page, ROLE_PWM);
        if (block != NULL) {
            depend_on_range(finding,
                            (register_range_t){page, block->first, block->last, UINT8_MAX});
        }
    }
    finding->depends_on.kind = DEPENDS_ON_ANY;
}

// Returns true if the running chip was sent pictures whose duties are all 0. A single pass of zeros
// over the PWM registers does not count, because that is how a set-up clears the chip.
static bool got_dark_pictures(const inspection_t *at) {
    const epoch_t *epoch = &at->facts->epoch;
    const bool is_partial = has_happened(epoch->last_zero) &&
                            2 * epoch->early_zeros < part_led_slots(chip_part(at->chip)) &&
                            is_after(epoch->last_zero, epoch->run_bit_written);
    return chip_ssd(at->chip) && (epoch->has_zero_frames || is_partial);
}

static bool is_only_dark_chip(const inspection_t *at) {
    for (size_t chip = 0; chip < at->sim->board->chip_count; chip++) {
        if ((int)chip != at->index && facts_of_chip(at, chip)->pictures == 0) {
            return false;
        }
    }
    return true;
}

// Reports a chip that never got a duty above 0. If the chip was sent pictures of all zeros, the
// animation may simply use only part of the board. That case is therefore a warning only if this is
// the only dark chip, and another chip is animating and has lit at least half its LEDs.
static void judge_blank(const inspection_t *at, const led_census_t *census) {
    const epoch_t *epoch = &at->facts->epoch;
    const busiest_chip_t busiest = census->fitted > 0 && at->facts->pictures == 0
                                       ? find_busiest_other_chip(at)
                                       : (busiest_chip_t){0};
    const bool is_all_zero = got_dark_pictures(at);
    const bool is_left_out =
        is_all_zero ? busiest.animates && busiest.is_mostly_lit && is_only_dark_chip(at)
                    : busiest.animates || busiest.is_mostly_lit;
    if (at->facts->accesses == 0 || (!chip_ssd(at->chip) && !is_left_out)) {
        return;
    }
    finding_t finding =
        is_all_zero ? new_finding(at, &RULES[ALL_ZERO], epoch->last_zero,
                                  "the chip is running, but every duty that it was sent is 0")
                    : new_finding(at, &RULES[NO_PICTURES], at->facts->last_message.start,
                                  "the chip %s, but never got a picture: %s",
                                  chip_ssd(at->chip) ? "was set up" : "was addressed",
                                  has_happened(epoch->last_zero)
                                      ? "its PWM registers were only cleared to 0, once"
                                      : "no duty was written");
    if (busiest.facts != NULL) {
        APPEND(finding.message, "; the chip at 0x%02X got %s", busiest.address,
               phrase_count(busiest.facts->pictures, "picture").text);
    }
    finding.severity = is_left_out ? SEVERITY_WARNING : SEVERITY_NOTE;
    depend_on_any_duty(at, &finding);
    emit(at, &finding);
}

// Returns true if an LED's on/off bit still has its random power-on value. The LED may then be lit
// on a real board, so the chip cannot be reported as dark.
static bool may_be_lit_by_chance(const inspection_t *at, unsigned led) {
    const register_bits_t on = chip_led_bits(at->chip, led, ROLE_ON_OFF);
    return chip_awake(at->chip) && on.mask != 0 && bits_are_random(at->sim, (size_t)at->index, on);
}

static void judge_chip(const inspection_t *at) {
    const led_census_t census = take_led_census(at);
    const unsigned example = example_led(at, &census);
    if (at->thorough && !wants_light(at, &census)) {
        judge_blank(at, &census);
    } else if (at->thorough && !at->facts->epoch.has_lit && !may_be_lit_by_chance(at, example)) {
        judge_never_lit(at, example);
    } else if (census.wanted > 0) {
        judge_held_dark(at, example);
    }
}

const checker_t DARK_CHIP_CHECKER = {RULES_OF(RULES), .judge_chip = judge_chip};
