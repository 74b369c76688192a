// The input itself: whether it is whole, and whether it begins early enough.
#include "sim/diagnosis/family_rules.h"
#include "sim/diagnosis/layers.h"
#include "sim/guess/driver_habits.h"

// Firmware does the first two only while it sets a chip up. It may do the others at any time, so it
// takes two of them.
enum { SIGN_RESET = 1, SIGN_SETTING = 2, SIGN_CURRENT = 4, SIGN_ON_OFF = 8, SIGN_CLEARING = 16 };

void judge_input(diagnosis_t *diagnosis) {
    const input_evidence_t *input = &diagnosis->evidence.input;
    const struct {
        occurrences_t found;
        const char *words;
    } LOSSES[] = {
        {input->gaps, "the input lost traffic here"},
        {input->unread_lines, "a line that was not understood may have held traffic"},
        {input->broken_bytes, "a byte was broken off, as by a glitch or by sampling too slowly"}};
    for (size_t i = 0; i < sizeof LOSSES / sizeof LOSSES[0]; i++) {
        const bool is_ahead = diagnosis->evidence.cut_short &&
                              LOSSES[i].found.first_line > diagnosis->bus.last_transfer.line;
        if (LOSSES[i].found.count > 0 && !is_ahead) {
            finding_t *finding =
                report_on_bus(diagnosis, RULE_INPUT_GAPS, NO_ADDRESS,
                              (origin_t){0, LOSSES[i].found.first_line}, "%s", LOSSES[i].words);
            finding->count = LOSSES[i].found.count;
        }
    }
}

static bool is_at(const access_t *access, register_bits_t bits) {
    return bits.mask != 0 && access->page == bits.page && access->reg == bits.reg;
}

void note_set_up(const inspection_t *at, const access_t *access) {
    chip_record_t *record = at->record;
    const family_t *family = chip_family(at->chip);
    const bool is_early = !has_happened(record->epoch.first_duty);
    if (access->role == ROLE_RESET) {
        record->set_up_signs |= SIGN_RESET;
    }
    if (access->outcome != ACCESS_STORED) {
        return;
    }
    record->has_led_data = record->has_led_data || role_is_for_leds(access->role);
    const bool enables_leds = access->role == ROLE_ON_OFF || access->role == ROLE_SCALING;
    record->epoch.opened |= enables_leds && access->value != 0 ? OPENED_LEDS : 0;
    if (is_at(access, family->run_bit)) {
        record->woken = at->now;
        record->epoch.opened |= access->value & family->run_bit.mask ? OPENED_RUN_BIT : 0;
    } else if (is_at(access, family->current)) {
        record->epoch.opened |= access->value != 0 ? OPENED_CURRENT : 0;

        record->set_up_signs |= is_early ? SIGN_CURRENT : 0;
    } else if (access->role == ROLE_ON_OFF) {
        record->early_on_off_bytes += is_early;
    } else if (is_early && access->page == family->function_page && access->reg < FIRST_COMMON &&
               driver_habits(family->id)->is_set_once(access->reg)) {
        record->set_up_signs |= SIGN_SETTING;
    }
}

static unsigned signs_of_set_up(const inspection_t *at) {
    const unsigned leds = part_led_slots(chip_part(at->chip));
    return at->record->set_up_signs |
           (at->record->early_on_off_bytes >= leds / 8 ? SIGN_ON_OFF : 0) |
           (at->record->early_zero_duties >= leds && has_happened(at->record->epoch.first_duty)
                ? SIGN_CLEARING
                : 0);
}

static void list_signs(unsigned signs, char *text, size_t size) {
    static const char *const WORDS[] = {"a reset", "settings that are made once",
                                        "the global current", "every on/off bit",
                                        "the clearing of every duty"};
    for (unsigned bit = 0; bit < sizeof WORDS / sizeof WORDS[0]; bit++) {
        if ((signs >> bit) & 1) {
            text_append(text, size, "%s%s", text[0] != '\0' ? ", " : "", WORDS[bit]);
        }
    }
}

static phrase_t steps_of_set_up(const chip_t *chip) {
    const bool has_on_off = chip_led_bits(chip, 0, ROLE_ON_OFF).mask != 0;
    const bool has_scaling = chip_led_bits(chip, 0, ROLE_SCALING).mask != 0;
    phrase_t steps = {""};
    APPEND(steps.text, "%s%s%s%s", chip_family(chip)->current.mask != 0 ? "GCC and " : "",
           has_on_off ? "on/off bits" : "", has_on_off && has_scaling ? " and " : "",
           has_scaling ? "scaling" : "");
    return steps;
}

// What was found on the way rests on a cold start too.
static void drop_symptoms(const inspection_t *at) {
    findings_t *findings = &at->diagnosis->findings;
    for (size_t i = findings->count; i-- > 0;) {
        const finding_t *one = &findings->items[i];
        if (one->address == at->config->address && (one->rule->traits & TRAIT_SYMPTOM) &&
            !(one->rule->traits & TRAIT_MISPLACES)) {
            findings_remove(findings, &findings->items[i]);
        }
    }
}

// Data that came before any page was selected went to a page that the capture does not show.
static bool begins_inside_a_page(const inspection_t *at) {
    const repeats_t *spilled = &at->record->spilled_picture;
    return spilled->count > 0 && !has_happened(at->record->spilled_selection);
}

// Running firmware also sends a chip to sleep and wakes it. It is a set-up only with something
// more.
static bool only_wakes(const inspection_t *at) {
    const register_bits_t current = chip_family(at->chip)->current;
    return signs_of_set_up(at) == 0 && at->record->epoch.opened == OPENED_RUN_BIT &&
           at->record->early_on_off_bytes == 0 && !(current.mask != 0 && was_written(at, current));
}

// It has cleared some duties, once, and drawn nothing.
static bool ends_in_set_up(const chip_record_t *record) {
    return (record->epoch.opened & OPENED_LEDS) && has_happened(record->epoch.last_zero) &&
           !has_happened(record->epoch.first_duty) && !record->epoch.has_zero_frames &&
           !record->epoch.has_rewritten_masks && record->spilled_picture.count == 0;
}

bool judge_start(const inspection_t *at) {
    const chip_record_t *record = at->record;
    const evidence_t *evidence = &at->diagnosis->evidence;
    if (evidence->input.from_power_on || (has_happened(record->woken) && !only_wakes(at)) ||
        has_happened(record->cleared) || !record->has_led_data || ends_in_set_up(record)) {
        return false;
    }
    const unsigned signs = signs_of_set_up(at);
    char list[160] = "";
    list_signs(signs, list, sizeof list);
    const bool holds_set_up = (signs & (SIGN_RESET | SIGN_SETTING)) || (signs & (signs - 1));
    if (evidence->warm) {
        if (holds_set_up) {
            report(at, &RULES[RULE_NEEDLESS_WARM], record->first_data,
                   "the capture seems to hold the chip's set-up (%s), which never sets the run bit "
                   "(SSD); --warm sets it, and so hides that",
                   list);
        }
        return false;
    }
    // Running firmware selects the page of its duties. One that selects only others has a bug.
    const bool never_finds_duties =
        record->selections > 1 && !has_happened(record->epoch.last_duty) &&
        !has_happened(record->epoch.last_zero) &&
        record->spilled_picture.count + record->spilled_fill.count > 0 && !begins_inside_a_page(at);
    // With its paging broken, a set-up would not look like one.
    const bool pages_badly = record->missed_settings || record->bursts.counted_paging.count +
                                                                record->bursts.padded_paging.count +
                                                                record->bursts.split_paging.count >
                                                            0;
    if (holds_set_up || never_finds_duties || pages_badly) {
        return false;
    }
    drop_symptoms(at);
    finding_t *finding = report(at, &RULES[RULE_STARTS_LATE], record->first_data,
                                "the capture has LED data but no set-up, so it probably began "
                                "after the initialisation: give --warm to assume a running chip");
    if (has_happened(record->woken)) {
        APPEND(finding->message,
               ". If it does begin at power-on, the firmware sets the run bit (SSD) but forgets "
               "the rest of the set-up: %s",
               steps_of_set_up(at->chip).text);
    } else if (signs != 0) {
        APPEND(finding->message,
               ". If it does begin at power-on (it has %s), the run bit (SSD) is never set", list);
    }
    return true;
}
