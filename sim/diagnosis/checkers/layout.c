// Compares the LED positions that the firmware draws with those that the part and the board really
// have. It also reports the mistakes that were found in a QMK keyboard's LED table when the board
// was loaded.
#include "sim/diagnosis/checker.h"

enum {
    WRONG_LAYOUT,
    WRONG_MAP,
    CHANNEL_TWICE,
    KEY_TWICE,
    TABLE_LENGTH,
    WRONG_BOARD,
    EMPTY_ROW_SCANNED
};

static const rule_t RULES[] = {
    [WRONG_LAYOUT] =
        {"wrong-layout", LAYER_DATA, SEVERITY_WARNING, TRAIT_NEEDS_START | TRAIT_EXPLAINS,
         .meaning = "Duties are written to the gaps in a 3736's or 3737's PWM registers.",
         .effect =
             "That duty lights no LED, and the duties after it may be going to the wrong LEDs.",
         .fix = "Use this part's own map of PWM registers, which skips some addresses.",
         .source = "datasheet, PWM Register"},
    [WRONG_MAP] = {"wrong-map", LAYER_DATA, SEVERITY_NOTE, TRAIT_NEEDS_START | TRAIT_EXPLAINS,
                   .meaning = "Duties are written to positions where the board has no LED.",
                   .effect = "Those duties light nothing, and the other duties are probably going "
                             "to the wrong LEDs.",
                   .fix = "Make the firmware use the pixel map, or the library class, that was "
                          "written for this board.",
                   .source = "the board's description"},
    [CHANNEL_TWICE] = {"channel-twice", LAYER_DATA, SEVERITY_WARNING, 0,
                       .meaning = "A keyboard's LED table uses one output for two LEDs.",
                       .effect = "The firmware sends the duties of two LEDs to that one output, "
                                 "and no duty to some other output.",
                       .fix = "Correct one of the two entries in the keyboard's LED table, so that "
                              "each output appears once.",
                       .source = "the board's description"},
    [KEY_TWICE] =
        {"key-twice", LAYER_DATA, SEVERITY_NOTE, 0,
         .meaning = "A keyboard's layout assigns one key to LEDs that are far apart.",
         .effect = "Lighting effects that react to that key may light the wrong LED.",
         .fix = "Correct the matrix position of one of those LEDs in the keyboard's LED layout.",
         .source = "the board's description"},
    [TABLE_LENGTH] =
        {"table-length", LAYER_DATA, SEVERITY_WARNING, 0,
         .meaning = "A keyboard's LED table and its layout have different lengths.",
         .effect = "Table entries and layout positions are paired in order, so the LEDs after the "
                   "missing one are in the wrong places or stay dark.",
         .fix = "Give the keyboard's LED table and its LED layout exactly one entry for each LED.",
         .source = "the board's description"},
    [WRONG_BOARD] =
        {"wrong-board", LAYER_INPUT, SEVERITY_WARNING, TRAIT_CHEAP | TRAIT_WRONG_BOARD,
         .meaning = "A firmware image is not for the keyboard in the chosen folder.",
         .effect = "The simulated picture may be scrambled, and the simulated keys may not work.",
         .fix = "Pass --board the root of the source tree that the firmware image was built from, "
                "so that is31sim can find the right keyboard in it.",
         .source = "the board's description"},
    [EMPTY_ROW_SCANNED] = {"empty-row-scanned", LAYER_BOARD, SEVERITY_NOTE, TRAIT_NEEDS_START,
                           .meaning = "A chip scans rows beyond the last one that has an LED.",
                           .effect =
                               "The other rows are dimmer than they could be. The supply current "
                               "also drops once in each scan, which can make a board whine.",
                           .fix = "Scan only the rows that have LEDs.",
                           .source = "datasheet, Configuration Register"},
};

typedef struct {
    repeats_t in_gaps; // duties written to addresses at which this part has no LED
    uint8_t gap_page, gap_reg;
    uint8_t last_duty;
} state_t;

static bool has_led_at(const chip_t *chip, const register_spec_t *block, unsigned reg) {
    return part_has_led(chip_part(chip), register_first_led(block, (uint8_t)reg));
}

// Records duties that go to PWM addresses at which this part has no LED, such as the odd addresses
// on a 3736. A value equal to the previous duty is ignored, because filling the whole page, or
// writing each duty twice, is harmless.
static void on_message(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    if (message->duty_count == 0 || !part_has_gaps(chip_part(at->chip)) || is_misdirected(at)) {
        return;
    }
    const register_spec_t *block = block_of(at->chip, message->page, ROLE_PWM);
    for (unsigned i = 0; i < message->duty_count && i + 1 < KEPT_BYTES; i++) {
        const unsigned reg = message->head[0] + i;
        const uint8_t value = at->bus->bytes[i + 1];
        if (!has_led_at(at->chip, block, reg) && value != 0 && value != state->last_duty) {
            state->gap_page = message->page;
            state->gap_reg = state->in_gaps.count == 0 ? (uint8_t)reg : state->gap_reg;
            note_repeat(&state->in_gaps, message->start);
        }
        state->last_duty = value;
    }
}

static void judge_gaps(const inspection_t *at) {
    const state_t *state = at->state;
    const register_spec_t *block = block_of(at->chip, state->gap_page, ROLE_PWM);
    unsigned below = state->gap_reg;
    while (below > 0 && !has_led_at(at->chip, block, below)) {
        below--;
    }
    finding_t finding =
        new_finding(at, &RULES[WRONG_LAYOUT], state->in_gaps.first,
                    "a duty was written to register %02Xh on page %u, which has no LED on an %s: "
                    "this part's map has a gap after register %02Xh (%s)",
                    state->gap_reg, state->gap_page, chip_part(at->chip)->name, below,
                    name_of(at, register_first_led(block, (uint8_t)below)).text);
    set_repeats(&finding, &state->in_gaps);
    unsigned above = state->gap_reg;
    while (above <= block->last && !has_led_at(at->chip, block, above)) {
        above++;
    }
    if (above <= block->last) {
        APPEND(finding.fix, " For example, %s is at register %02Xh, and not at %02Xh.",
               name_of(at, register_first_led(block, (uint8_t)above)).text, above, state->gap_reg);
    }
    if (at->evidence->chips_guessed) {
        APPEND(finding.message,
               "; is31sim may also have guessed the wrong part, so name the part with --chip");
        finding.severity = SEVERITY_NOTE;
    }
    emit(at, &finding);
}

// Returns the place in the input where an LED's duty last changed, if that duty has ever been above
// 0 in any frame. Otherwise it returns an unset origin (line 0).
static origin_t find_drawing(const inspection_t *at, unsigned led) {
    register_bits_t duty = chip_led_bits(at->chip, led, ROLE_PWM);
    const bool has_frames = chip_family(at->chip)->page_in_use != NULL;
    for (uint8_t page = 0; page < (uint8_t)MAX_PAGES; page++) {
        if ((has_frames ? block_of(at->chip, page, ROLE_PWM) != NULL : page == duty.page) &&
            history_at(at, page, duty.reg)->was_nonzero) {
            duty.page = page;
            return changed_at(at, duty);
        }
    }
    return (origin_t){0};
}

// Reports firmware that seems to use another board's pixel map. The sign is that it writes duties
// to some, but fewer than half, of the positions where this board has no LED. Filling the whole
// matrix would write to all those positions, and a picture made for this board would write to none.
static void judge_map(const inspection_t *at) {
    const part_t *part = chip_part(at->chip);
    unsigned empty = 0;
    unsigned drawn = 0;
    unsigned example = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        if (part_has_led(part, led) && !at->config->fitted[led]) {
            empty++;
            if (has_happened(find_drawing(at, led))) {
                example = drawn++ == 0 ? led : example;
            }
        }
    }
    if (drawn > 0 && 2 * drawn < empty) {
        report(at, &RULES[WRONG_MAP], find_drawing(at, example),
               "duties were written to %s where the board %s has no LED, such as %s: the "
               "firmware's pixel map may be wrong, or may be for another board",
               phrase_count(drawn, "position").text, at->sim->board->name,
               name_of(at, example).text);
    }
}

static void judge_empty_rows(const inspection_t *at) {
    const part_t *part = chip_part(at->chip);
    const register_bits_t bits = chip_family(at->chip)->scan_rows;
    const unsigned scanned = at->chip->scan.rows;
    unsigned needed = 0;
    for (unsigned led = 0; led < part_led_slots(part); led++) {
        needed = at->config->fitted[led] ? part_row_of(part, led) + 1 : needed;
    }
    if (bits.mask == 0 || !at->facts->epoch.has_lit || needed == 0 || needed >= scanned ||
        at->sim->devices[at->index].warmed) {
        return;
    }
    const char *row = part_matrix(part)->row_prefix;
    const unsigned lowest_bit = bits.mask & (0U - bits.mask);
    const unsigned value = (at->chip->registers[bits.page][bits.reg] & ~(unsigned)bits.mask) |
                           (part->rows - needed) * lowest_bit;
    finding_t finding =
        new_finding(at, &RULES[EMPTY_ROW_SCANNED], changed_at(at, bits), "%s%u", row, needed + 1);
    if (scanned > needed + 1) {
        APPEND(finding.message, " to %s%u are scanned, but have", row, scanned);
    } else {
        APPEND(finding.message, " is scanned, but has");
    }
    APPEND(finding.message, " no LED on this board");
    set_fix(&finding, "Write %02Xh to register %02Xh on %s, so that the chip scans only %s.", value,
            bits.reg, page_of(at, bits.page).text, phrase_count(needed, "row").text);
    emit(at, &finding);
}

static void judge_chip(const inspection_t *at) {
    if (((const state_t *)at->state)->in_gaps.count > 0) {
        judge_gaps(at);
    }
    judge_map(at);
    judge_empty_rows(at);
}

static void judge_bus(const inspection_t *at) {
    static const rule_t *const RULE_OF_REMARK[REMARK_KINDS] = {
        [REMARK_CHANNEL_TWICE] = &RULES[CHANNEL_TWICE],
        [REMARK_PLACE_TWICE] = &RULES[KEY_TWICE],
        [REMARK_TABLE_LENGTH] = &RULES[TABLE_LENGTH],
        [REMARK_WRONG_BOARD] = &RULES[WRONG_BOARD]};
    const board_t *board = at->sim->board;
    for (const board_remark_t *remark = board->remarks;
         remark < board->remarks + board->remark_count; remark++) {
        if (RULE_OF_REMARK[remark->kind] != NULL) {
            report(at, RULE_OF_REMARK[remark->kind], (origin_t){0, 1}, "%s", remark->text);
        }
    }
}

const checker_t LAYOUT_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                  .on_message = on_message, .judge_chip = judge_chip,
                                  .judge_bus = judge_bus};
