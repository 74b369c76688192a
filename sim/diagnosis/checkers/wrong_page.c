// Pictures that were written while another page was selected. They give themselves away by
// spilling: the page of the duties is longer than the others, so some bytes reach no register.
#include <string.h>

#include "sim/diagnosis/checker.h"

enum { WRONG_PAGE };

static const rule_t RULES[] = {
    [WRONG_PAGE] =
        {"wrong-page", LAYER_DATA, SEVERITY_WARNING,
         TRAIT_CHEAP | TRAIT_NEEDS_START | TRAIT_EXPLAINS,
         .effect = "The bytes went to the registers of the page that was selected, or nowhere.",
         .fix = "Select the right page first: a page stays selected until the next write to "
                "FDh.",
         .source = "FDh Command Register"},
};

// So many bytes of one value beyond a page's end are a picture, and no loop that ran too far.
enum { FILL_BYTES = 64 };

// A few bytes to the function page, from firmware that goes on to find the duties, are settings
// that this part lacks.
enum { FEW_SETTINGS = 8 };

// Writes to one register after the other, in one message or several.
typedef struct {
    origin_t start;
    unsigned first, next;
    uint8_t last_value;
    bool was_stored; // its first write
    uint8_t were_zero[PAGE_BYTES / 8];
} run_t;

typedef struct {
    run_t run;
    repeats_t picture, fill;   // spilled bytes that look like duties, and like more on/off bytes
    origin_t start, selection; // of the first picture that spilled, or else of the first fill
    uint8_t page;
    uint8_t last_page; // of any write
    bool is_spilling;  // a picture has spilled since the firmware turned to that page
    uint8_t hit[PAGE_BYTES / 8], were_zero[PAGE_BYTES / 8]; // the registers that pictures went to
    uint32_t last_hit_line;
    unsigned rescaled; // scaling bytes that were given a second value
} state_t;
CHIP_STATE_IS(state_t);

static uint8_t duty_page(const chip_t *chip) {
    return chip_led_bits(chip, 0, ROLE_PWM).page;
}

// What runs over the end of a page with a byte for each LED is more of the same, and no picture.
static bool has_byte_for_each_led(const chip_t *chip, uint8_t page) {
    const register_spec_t *scaling = block_of(chip, page, ROLE_SCALING);
    return block_of(chip, page, ROLE_PWM) != NULL ||
           (scaling != NULL && !register_is_shared(scaling));
}

static bool can_only_be_duty(const chip_t *chip, const access_t *access) {
    if (access->value == 0 || page_name(chip, access->page) == NULL) {
        return false;
    }
    if (access->role == ROLE_EFFECT) {
        const field_t *mode = &chip_register(chip, access->page, access->reg)->fields[0];
        return access->value != field_code(mode, access->value);
    }
    const bool is_dropped = access->outcome == ACCESS_UNMAPPED ||
                            (access->outcome == ACCESS_READ_ONLY && role_is_for_leds(access->role));
    if (!is_dropped || has_byte_for_each_led(chip, access->page)) {
        return false;
    }
    const register_spec_t *duties = block_of(chip, duty_page(chip), ROLE_PWM);
    return access->reg >= duties->first && access->reg <= duties->last;
}

// A loop that runs past the on/off bits goes on with their value, which switches all on or all off.
static bool continues_masks(const inspection_t *at, const run_t *run, const access_t *access) {
    const bool has_masks =
        block_of(at->chip, access->page, ROLE_ON_OFF) != NULL || access->role == ROLE_EFFECT;
    return has_masks &&
           (access->value == UINT8_MAX || access->value == (uint8_t)chip_part(at->chip)->columns ||
            (access->value == run->last_value && access->reg < FILL_BYTES && run->was_stored));
}

static void extend_run(const inspection_t *at, run_t *run, const access_t *access) {
    if (!has_happened(run->start) || access->reg != run->next) {
        *run = (run_t){at->now, .first = access->reg, .last_value = access->value,
                       .was_stored = access->outcome == ACCESS_STORED};
    }
    run->next = access->reg + 1U;
    set_led_bit(run->were_zero, access->reg,
                access->outcome == ACCESS_STORED && access->previous == 0);
}

static void note_hits(const inspection_t *at, state_t *state) {
    for (unsigned reg = state->run.first; reg < state->run.next; reg++) {
        if (!led_bit(state->hit, reg)) {
            set_led_bit(state->hit, reg, true);
            set_led_bit(state->were_zero, reg, led_bit(state->run.were_zero, reg));
        }
    }
    state->run.first = state->run.next;
    state->last_hit_line = at->now.line;
}

static void note_spill(const inspection_t *at, state_t *state, const access_t *access) {
    const bool is_fill = continues_masks(at, &state->run, access);
    if (state->picture.count == 0 && (!is_fill || state->fill.count == 0)) {
        state->page = access->page;
        state->start = state->run.start;
        state->selection = at->facts->selected;
    }
    note_repeat(is_fill ? &state->fill : &state->picture, at->now);
    state->is_spilling = access->page == state->page && (!is_fill || access->reg >= FILL_BYTES);
}

// The facts already account for the bytes that follow a failed selection.
static void on_write(const inspection_t *at, const access_t *access) {
    state_t *state = at->state;
    if (access->reg >= FIRST_COMMON || is_misdirected(at) || at->bus->bytes[0] >= FIRST_COMMON) {
        return;
    }
    if (access->page != state->last_page) {
        state->last_page = access->page;
        state->run = (run_t){0};
        state->is_spilling = false;
    }
    extend_run(at, &state->run, access);
    if (can_only_be_duty(at->chip, access)) {
        note_spill(at, state, access);
    }
    if (state->is_spilling) {
        note_hits(at, state);
    }
    state->run.last_value = access->value;
    state->rescaled +=
        access->role == ROLE_SCALING && access->previous != 0 && access->value != access->previous;
}

static void report_unselected(const inspection_t *at) {
    const chip_t *chip = at->chip;
    const bool selects = at->facts->selections > 0;
    finding_t finding = new_finding(
        at, &RULES[WRONG_PAGE], at->facts->first_data,
        "pages %u and %u were never selected%s, so the settings and the duties all went to page 0, "
        "the %s page",
        duty_page(chip), chip_function_page(chip), selects ? " (every selection is of page 0)" : "",
        page_name(chip, 0));
    finding.last_line = at->now.line;
    if (selects) {
        set_fix(&finding, "Look at how the firmware works out the page number.");
    }
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        register_set_add_range(&finding.lost.registers, page, 0, FIRST_COMMON - 1);
    }
    emit(at, &finding);
}

static void report_spill(const inspection_t *at) {
    const state_t *state = at->state;
    const uint8_t meant = duty_page(at->chip);
    finding_t finding = new_finding(at, &RULES[WRONG_PAGE], state->start,
                                    "what looks like duties went to page %u, the %s page, ",
                                    state->page, page_name(at->chip, state->page));
    if (has_happened(state->selection)) {
        APPEND(finding.message, "which line %u selected", state->selection.line);
    } else {
        APPEND(finding.message, "as no page had been selected");
    }
    APPEND(finding.message, "; they belong on page %u, which was not selected first", meant);
    finding.last_line = state->last_hit_line;
    memcpy(finding.lost.registers.pages[meant], state->hit, sizeof state->hit);
    memcpy(finding.lost.registers.pages[state->page], state->hit, sizeof state->hit);
    memcpy(finding.lost.would_be_zero.pages[state->page], state->were_zero,
           sizeof state->were_zero);
    emit(at, &finding);
}

static void report_rescaling(const inspection_t *at) {
    const uint8_t meant = duty_page(at->chip);
    finding_t finding = new_finding(at, &RULES[WRONG_PAGE], at->facts->selected,
                                    "no duty was written, but the scaling of page %u, which this "
                                    "line selected, keeps changing: the pictures belong on page %u",
                                    at->chip->target.page, meant);
    finding.last_line = at->now.line;
    register_set_add_range(&finding.lost.registers, meant, 0, FIRST_COMMON - 1);
    emit(at, &finding);
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const chip_facts_t *facts = at->facts;
    const bool has_duties = has_happened(facts->epoch.first_duty);
    const bool are_settings = state->page == chip_function_page(at->chip) &&
                              state->picture.count < FEW_SETTINGS &&
                              is_after(facts->epoch.first_duty, state->picture.last);
    // With no duties, only an effect can have lit the chip, so its modes were meant as modes.
    const bool are_modes =
        !has_duties && facts->epoch.has_lit && block_of(at->chip, state->page, ROLE_EFFECT) != NULL;
    const bool spills = !are_modes && ((state->picture.count > 0 && !are_settings) ||
                                       (!has_duties && state->fill.count >= FILL_BYTES));
    const bool stays_on_page_0 = duty_page(at->chip) != 0 && facts->pages_selected <= 1 &&
                                 facts->pages_missed == 0 && !facts->pages_in_wrong_form &&
                                 !at->evidence->warm;
    if (stays_on_page_0 && (spills || facts->epoch.has_rewritten_masks)) {
        report_unselected(at);
    } else if (spills) {
        report_spill(at);
    } else if (!has_duties && !facts->epoch.has_zero_frames && state->rescaled >= FILL_BYTES &&
               !at->evidence->warm) {
        report_rescaling(at);
    }
}

const checker_t WRONG_PAGE_CHECKER = {RULES_OF(RULES), .on_write = on_write,
                                      .judge_chip = judge_chip};
