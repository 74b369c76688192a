// A chip that gives no light at all: behind closed gates, or for want of a picture.
#include "sim/diagnosis/darkness.h"

enum { NO_PICTURES, NEVER_LIT, HELD_DARK, ALL_ZERO };

#define TRAITS (TRAIT_NEEDS_START | TRAIT_EXPLAINS)

static const rule_t RULES[] = {
    [NO_PICTURES] = {"no-pictures", LAYER_DATA, SEVERITY_NOTE, TRAITS,
                     .effect = "It has nothing to show.",
                     .fix = "If it should light, look at where the firmware sends its pictures.",
                     .source = "PWM Register"},
    [NEVER_LIT] = {"never-lit", LAYER_GATES, SEVERITY_WARNING, TRAITS | TRAIT_NAMES_GATES,
                   .effect = "It stored the duties, and drove no current.",
                   .fix = "Ask `is31sim why` about one LED.", .source = "Shutdown mode"},
    [HELD_DARK] = {"held-dark", LAYER_GATES, SEVERITY_NOTE,
                   TRAITS | TRAIT_NAMES_GATES | TRAIT_CHEAP, .effect = "It drives no current now.",
                   .fix =
                       "If that is not meant, `is31sim why` gives the writes that would light it.",
                   .source = "Shutdown mode"},
    [ALL_ZERO] = {"all-zero", LAYER_GATES, SEVERITY_NOTE, TRAITS,
                  .effect = "It shows darkness, as it was told to.",
                  .fix =
                      "If it should light, look at how the firmware scales its values, gamma too.",
                  .source = "PWM Register"},
};

// So many pictures with light are an animation.
enum { ANIMATION_PICTURES = 3 };

// The other chip of the board that has shown the most pictures.
typedef struct {
    const chip_facts_t *facts; // null if none has shown any
    uint8_t address;
    bool animates;
    bool is_mostly_lit; // half of its LEDs have given light
} twin_t;

static twin_t find_twin(const inspection_t *at) {
    twin_t twin = {0};
    for (size_t chip = 0; chip < at->sim->board->chip_count; chip++) {
        const chip_facts_t *facts = facts_of_chip(at, chip);
        const chip_config_t *config = &at->sim->board->chips[chip];
        if ((int)chip == at->index ||
            facts->pictures <= (twin.facts != NULL ? twin.facts->pictures : 0)) {
            continue;
        }
        unsigned fitted = 0;
        unsigned lit = 0;
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            fitted += config->fitted[led];
            lit += led_bit(facts->epoch.lit_leds, led);
        }
        twin = (twin_t){facts, config->address, facts->pictures >= ANIMATION_PICTURES,
                        2 * lit >= fitted};
    }
    return twin;
}

// ---- Closed gates.

static void describe_gate(const inspection_t *at, finding_t *finding, const gate_t *gate,
                          unsigned led, bool is_first) {
    APPEND(finding->message, is_first ? ": " : "; also, ");
    if (gate->is_of_led) {
        APPEND(finding->message,
               is_first ? "%s, for one, is dark because " : "%s: ", name_of(at, led).text);
    }
    APPEND(finding->message, "%s", gate->cause);
    if (!at->thorough) {
        return;
    }
    if (gate->has_origin && has_happened(gate->origin)) {
        APPEND(finding->message, " (line %u)", gate->origin.line);
    } else if (gate->has_origin) {
        APPEND(finding->message, " (%s)", unwritten_words(gate));
    }
}

// Adds each closed gate to the finding's words and its grounds, and returns whether there is one.
// With `whole_chip`, an LED's own gates do not count.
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
        finding->rests_on.is_incomplete |= gate->is_meant_closed;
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
        rest_on_gate(finding, at->sim->board, gate);
        describe_cure(gate, at->sim->board, (size_t)at->index, fix, sizeof fix);
    }
    if (fix[0] != '\0' && !whole_chip) {
        set_fix(finding, "%s", fix);
    }
    return count > 0;
}

// Of the other families' parts at this address, one whose pages are just those that were selected.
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
        APPEND(finding.message, "the traffic looks like a driver's for the %s; ", other->name);
    }
    APPEND(finding.message, "%s, yet nothing %s",
           has_happened(at->facts->epoch.first_duty) ? "duties were set"
                                                     : "LEDs were given an effect",
           at->facts->pictures > 0 ? "lit again" : "ever lit");
    if (!add_closed_gates(at, &finding, example, false)) {
        return;
    }
    if (other != NULL) {
        set_fix(&finding, "Use a driver for the %s, or name the part that the board has.",
                chip_part(at->chip)->name);
    }
    emit(at, &finding);
}

// To shut a board down is ordinary, but not to shut down half of it.
static void judge_held_dark(const inspection_t *at, unsigned example) {
    finding_t finding = new_finding(at, &RULES[HELD_DARK], at->facts->epoch.last_duty,
                                    "duties are set, but nothing is lit");
    if (!add_closed_gates(at, &finding, example, true)) {
        return;
    }
    const twin_t twin = find_twin(at);
    if (twin.animates && twin.facts->shown.has_light &&
        twin.facts->shown.settled.origin.time_ns > finding.origin.time_ns + LASTING_NS) {
        APPEND(finding.message, "; 0x%02X goes on showing new pictures", twin.address);
        finding.severity = SEVERITY_WARNING;
    }
    emit(at, &finding);
}

// ---- No picture.

static void rest_on_any_duty(const inspection_t *at, finding_t *finding) {
    for (uint8_t page = 0; page < (uint8_t)MAX_PAGES; page++) {
        const register_spec_t *block = block_of(at->chip, page, ROLE_PWM);
        if (block != NULL) {
            rest_on_range(finding, (register_range_t){page, block->first, block->last, UINT8_MAX});
        }
    }
    finding->rests_on.kind = RESTS_ON_ANY;
}

// One pass of zeros over the duties is how firmware clears a chip, and no picture.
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

// An animation may keep to a part of the board, and then the other chips rightly get dark pictures.
static void judge_blank(const inspection_t *at, const led_census_t *census) {
    const epoch_t *epoch = &at->facts->epoch;
    const twin_t twin =
        census->fitted > 0 && at->facts->pictures == 0 ? find_twin(at) : (twin_t){0};
    const bool is_all_zero = got_dark_pictures(at);
    const bool is_left_out = is_all_zero
                                 ? twin.animates && twin.is_mostly_lit && is_only_dark_chip(at)
                                 : twin.animates || twin.is_mostly_lit;
    if (at->facts->accesses == 0 || (!chip_ssd(at->chip) && !is_left_out)) {
        return;
    }
    finding_t finding =
        is_all_zero ? new_finding(at, &RULES[ALL_ZERO], epoch->last_zero,
                                  "the chip is awake, but every duty that it was sent is 0")
                    : new_finding(at, &RULES[NO_PICTURES], at->facts->last_message.start,
                                  "the chip %s, but never got a picture: %s",
                                  chip_ssd(at->chip) ? "was set up" : "was addressed",
                                  has_happened(epoch->last_zero)
                                      ? "its only duties are zeros, written once, as in clearing it"
                                      : "no duty was written");
    if (twin.facts != NULL) {
        APPEND(finding.message, "; 0x%02X got %s", twin.address,
               phrase_count(twin.facts->pictures, "picture").text);
    }
    finding.severity = is_left_out ? SEVERITY_WARNING : SEVERITY_NOTE;
    rest_on_any_duty(at, &finding);
    emit(at, &finding);
}

// An LED whose on/off bit is noise may be lit on the board, so the chip is not known to be dark.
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
