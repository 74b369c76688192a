// Why a chip, or some of its LEDs, ended up dark. The causes are those of the gates, so `why`
// agrees.
#include <string.h>

#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/gates/gates.h"
#include "sim/diagnosis/layers.h"
#include "sim/light/effects.h"

typedef struct {
    unsigned wanted,
        masked; // LEDs with a duty or an effect, and those of them that are switched off
    unsigned first_wanted, first_masked;
    bool is_uniform; // every LED has the same duty
} census_t;

static census_t take_census(const inspection_t *at) {
    const chip_t *chip = at->chip;
    census_t census = {.is_uniform = true};
    int common_duty = -1;
    for (unsigned led = 0; led < part_led_slots(chip_part(chip)); led++) {
        if (!at->config->fitted[led]) {
            continue;
        }
        const register_bits_t duty = chip_led_bits(chip, led, ROLE_PWM);
        const register_bits_t on = chip_led_bits(chip, led, ROLE_ON_OFF);
        const int value = was_written(at, duty) ? chip_bits(chip, duty) : 0;
        census.is_uniform = census.is_uniform && (common_duty < 0 || value == common_duty);
        common_duty = value;
        if (value == 0 && effect_of_led(chip, led) == NULL) {
            continue;
        }
        census.first_wanted = census.wanted++ == 0 ? led : census.first_wanted;
        if (on.mask != 0 && chip_bits(chip, on) == 0 && !bits_are_random(at->sim, at->index, on)) {
            census.first_masked = census.masked++ == 0 ? led : census.first_masked;
        }
    }
    return census;
}

// Returns null if no gate is closed. With `whole_chip`, an LED's own gates do not count.
static finding_t *report_gates(const inspection_t *at, rule_id_t rule, unsigned led,
                               bool whole_chip, const char *opening) {
    gates_t gates;
    gates_of_led(at->diagnosis, at->sim, led_of(at, led), at->chip, NULL, &gates);
    finding_t *finding = NULL;
    for (const gate_t *gate = gates.items; gate < gates.items + gates.count; gate++) {
        if (gate->state != GATE_CLOSED || (whole_chip && gate->is_of_led)) {
            continue;
        }
        if (finding == NULL) {
            finding =
                report(at, &RULES[rule],
                       has_happened(gate->origin) ? gate->origin : at->record->epoch.last_duty,
                       "%s: ", opening);
            APPEND(finding->message, "%s", gate->is_of_led ? name_of(at, led).text : "");
            APPEND(finding->message, "%s%s", gate->is_of_led ? ", for one, is dark because " : "",
                   gate->cause);
        } else {
            APPEND(finding->message, "; also, %s%s%s", gate->is_of_led ? name_of(at, led).text : "",
                   gate->is_of_led ? ": " : "", gate->cause);
        }
        if (at->diagnosis->thorough && gate->has_origin && has_happened(gate->origin)) {
            APPEND(finding->message, " (line %u)", gate->origin.line);
        } else if (at->diagnosis->thorough && gate->has_origin) {
            APPEND(finding->message, " (%s)", unwritten_words(gate));
        }
        if (at->diagnosis->thorough && gate->hint[0] != '\0' &&
            strstr(finding->message, gate->hint) == NULL) {
            APPEND(finding->message, ", %s", gate->hint);
        }
    }
    return finding;
}

// The display was turned to a dark frame, and the firmware went on drawing in another.
static bool draws_behind_dark_frame(const inspection_t *at, uint8_t shown) {
    const last_picture_t *last = &at->record->last;
    const epoch_t *epoch = &at->record->epoch;
    return last->is_shown && !last->has_light && epoch->has_lit && epoch->last_duty_page != shown &&
           epoch->last_duty.time_ns > last->settled.origin.time_ns + FRAME_PAUSE_NS;
}

static void judge_hidden_frame(const inspection_t *at) {
    const epoch_t *epoch = &at->record->epoch;
    const uint8_t shown = chip_led_bits(at->chip, 0, ROLE_PWM).page;
    const bool shows_others = epoch->has_lit || (epoch->pages_drawn & epoch->pages_shown) != 0;
    if (chip_family(at->chip)->page_in_use == NULL) {
        return;
    }
    if (draws_behind_dark_frame(at, shown)) {
        report(at, &RULES[RULE_FRAME_NOT_SHOWN], at->record->last.settled.origin,
               "from here on frame %u is displayed, which is dark, while pictures are drawn in "
               "frame %u",
               shown, epoch->last_duty_page)
            ->severity = SEVERITY_NOTE;
        return;
    }
    if (epoch->pages_shown == 0 || epoch->last_duty_page == shown ||
        ((epoch->pages_shown >> epoch->last_duty_page) & 1) || !has_happened(epoch->last_duty) ||
        (shows_others && epoch->pages_shown != 1)) {
        return;
    }
    finding_t *finding = report(at, &RULES[RULE_FRAME_NOT_SHOWN], epoch->last_duty,
                                "the last picture was drawn in frame %u, which is never displayed: "
                                "the duties on display are those of frame %u",
                                epoch->last_duty_page, shown);
    // Firmware may draw a frame ahead of its time.
    if (shows_others) {
        finding->severity = SEVERITY_NOTE;
        finding->explains = false;
    }
}

static uint64_t most_pictures(const inspection_t *at, uint8_t *address) {
    uint64_t most = 0;
    for (size_t chip = 0; chip < at->sim->board->chip_count; chip++) {
        if (chip != at->index && at->diagnosis->chips[chip].pictures > most) {
            most = at->diagnosis->chips[chip].pictures;
            *address = at->sim->board->chips[chip].address;
        }
    }
    return most;
}

// One pass of zeros over the duties is how firmware clears a chip, and no picture.
static void judge_blank(const inspection_t *at) {
    const epoch_t *epoch = &at->record->epoch;
    if (!chip_ssd(at->chip)) {
        return;
    }
    const bool is_partial =
        has_happened(epoch->last_zero) &&
        2 * at->record->early_zero_duties < part_led_slots(chip_part(at->chip)) &&
        is_after(epoch->last_zero, at->record->woken);
    if (epoch->has_zero_frames || is_partial) {
        report(at, &RULES[RULE_ALL_ZERO], epoch->last_zero,
               "the chip is awake, but every duty that it was sent is 0");
        return;
    }
    uint8_t other = 0;
    const uint64_t others = most_pictures(at, &other);
    finding_t *finding = report(at, &RULES[RULE_NO_PICTURES], at->record->last_message.start,
                                "the chip was set up, but never got a picture: %s",
                                has_happened(epoch->last_zero)
                                    ? "its only duties are zeros, written once, as in clearing it"
                                    : "no duty was written");
    if (others > 0) {
        APPEND(finding->message, "; 0x%02X got %s", other, phrase_count(others, "picture").text);
    }
}

// Some firmware keeps its duties, and draws with the on/off bits.
bool draws_with_on_off_bits(const inspection_t *at) {
    const census_t census = take_census(at);
    return at->record->epoch.mask_updates > 1 ||
           (census.is_uniform && 2 * census.masked > census.wanted);
}

static unsigned last_drawn_led(const inspection_t *at) {
    const epoch_t *epoch = &at->record->epoch;
    const register_spec_t *block =
        chip_register(at->chip, epoch->last_duty_page, epoch->last_duty_reg);
    return block != NULL && block->role == ROLE_PWM
               ? register_first_led(block, epoch->last_duty_reg)
               : 0;
}

// Of the parts at this address, one whose pages are just those that the firmware selects.
static const part_t *part_paged_so(const inspection_t *at) {
    for (part_id_t id = 0; id < PART_COUNT; id++) {
        const family_t *family = part_get(id)->family;
        unsigned pages = 0;
        for (unsigned page = 0; page < MAX_PAGES; page++) {
            pages |= family->map->pages[page].name != NULL ? 1U << page : 0;
        }
        if (family != chip_family(at->chip) && pages == at->record->pages_selected &&
            part_answers_at(part_get(id), at->config->address)) {
            return part_get(id);
        }
    }
    return NULL;
}

static void report_never_lit(const inspection_t *at, unsigned example) {
    char opening[SENTENCE_SIZE] = "";
    const part_t *other = part_paged_so(at);
    if (other != NULL) {
        APPEND(opening, "the traffic looks like a driver's for the %s; ", other->name);
    }
    APPEND(opening, "%s, yet nothing %s",
           has_happened(at->record->epoch.first_duty) ? "duties were set"
                                                      : "LEDs were given an effect",
           at->record->pictures > 0 ? "lit again" : "ever lit");
    report_gates(at, RULE_NEVER_LIT, example, false, opening);
}

void judge_darkness(const inspection_t *at, bool is_random) {
    const epoch_t *epoch = &at->record->epoch;
    const census_t census = take_census(at);
    const unsigned example = census.wanted > 0 ? census.first_wanted : last_drawn_led(at);
    const bool wants_light = census.wanted > 0 || has_happened(epoch->first_duty);
    if (at->diagnosis->thorough) {
        judge_hidden_frame(at);
    }
    if (at->diagnosis->thorough && !wants_light) {
        judge_blank(at);
    } else if (at->diagnosis->thorough && !epoch->has_lit && !is_random) {
        report_never_lit(at, example);
    } else if (census.wanted > 0 &&
               report_gates(at, RULE_HELD_DARK, example, true,
                            "duties are set, but nothing is lit") == NULL &&
               census.masked > 0 && !draws_with_on_off_bits(at)) {
        const register_bits_t on = chip_led_bits(at->chip, census.first_masked, ROLE_ON_OFF);
        report(at, &RULES[RULE_MASKED_LEDS], history_changed(&at->record->history, at->chip, on),
               "%s, from %s on, %s a duty but a clear on/off bit (bit %u of %02Xh)",
               phrase_count(census.masked, "LED").text, name_of(at, census.first_masked).text,
               census.masked == 1 ? "has" : "have", census.first_masked % 8, on.reg);
    }
}
