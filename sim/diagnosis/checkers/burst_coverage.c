// Bursts of duties that do not cover the picture: they overlap, are cut, or stop one short.
#include "sim/diagnosis/checker.h"

enum { BURSTS_OVERLAP, BURST_CUT, BURST_SHORT };

#define TRAITS (TRAIT_NEEDS_START | TRAIT_EXPLAINS)

static const rule_t RULES[] = {
    [BURSTS_OVERLAP] =
        {"bursts-overlap", LAYER_DATA, SEVERITY_WARNING, TRAITS,
         .effect = "Each burst overwrites the ones before it, so only the last part of the "
                   "picture is right.",
         .fix = "Look at how the firmware builds a burst: it should be one register byte, "
                "and then the duties from that register on.",
         .source = "Address auto increment"},
    [BURST_CUT] =
        {"burst-cut", LAYER_DATA, SEVERITY_WARNING, TRAITS,
         .effect = "The LEDs beyond the cut never get their duties.",
         .fix = "Send the picture in pieces that fit the I2C library's buffer, each with its "
                "own register.",
         .source = "Address auto increment"},
    [BURST_SHORT] =
        {"burst-short", LAYER_DATA, SEVERITY_WARNING, TRAITS,
         .effect = "An LED that is left out keeps its old duty.",
         .fix = "Send one more byte: a length that counts the data must leave room for the "
                "register.",
         .source = "Address auto increment"},
};

// With fewer data bytes a message has no shape to judge.
enum { LEAST_BURST = 4 };

// So many bursts in a row, each longer than the last by the same number of bytes, are no chance.
enum { GROWING_BURSTS = 3 };

typedef struct {
    register_set_t burst_ends; // the duties that a burst ended with

    // Firmware that sends only what has changed ends its bursts anywhere, so it may leave out an
    // LED by chance. It shows itself by a burst of a picture that ends in the middle of another.
    uint8_t last_leds[MAX_LEDS / 8], inner_leds[MAX_LEDS / 8]; // of such bursts, a bit for each
    bool sends_changes;

    // Bursts that are zeros up to where the last one ended.
    origin_t growth_start;
    unsigned last_length, growth, growing;
    repeats_t overlaps;
    uint8_t overlap_page;
    unsigned overlap_growth;

    // Bursts as long as a full buffer, and the register after the last of them.
    repeats_t cuts;
    unsigned cut_length, longest_picture;
    uint8_t cut_page, cut_reg;
    bool sends_pieces; // some burst began where a full buffer would have ended

    // Bursts with every duty of their block but the last.
    repeats_t nearly_whole;
    uint8_t nearly_whole_page;
} state_t;
CHIP_STATE_IS(state_t);

// Arduino's Wire has a buffer of 32 bytes on the AVR, and of 64 or 128 elsewhere. What does not fit
// is dropped.
static bool fills_a_buffer(unsigned length) {
    return length == 32 || length == 64 || length == 128;
}

static bool begins_with_zeros(const inspection_t *at, unsigned count) {
    for (unsigned i = 0; i < count && i < KEPT_BYTES; i++) {
        if (at->bus->bytes[i] != 0) {
            return false;
        }
    }
    return true;
}

static void note_growth(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    const unsigned growth = message->length - state->last_length;
    const bool grows = message->length >= state->last_length + LEAST_BURST &&
                       state->last_length > 0 && (state->growing == 1 || growth == state->growth) &&
                       begins_with_zeros(at, state->last_length);
    state->growth_start = grows ? state->growth_start : message->start;
    state->growing = grows ? state->growing + 1 : 1;
    state->growth = growth;
    state->last_length = message->length;
    if (state->growing == GROWING_BURSTS) {
        note_repeat(&state->overlaps, state->growth_start);
        state->overlap_page = message->page;
        state->overlap_growth = growth;
    }
}

static void note_shape(state_t *state, const register_spec_t *block, unsigned first,
                       unsigned last) {
    const unsigned last_led = register_first_led(block, (uint8_t)last);
    if (state->sends_changes || led_bit(state->last_leds, last_led)) {
        return;
    }
    state->sends_changes = led_bit(state->inner_leds, last_led);
    for (unsigned reg = first; reg < last; reg++) {
        const unsigned led = register_first_led(block, (uint8_t)reg);
        state->sends_changes |= led_bit(state->last_leds, led);
        set_led_bit(state->inner_leds, led, true);
    }
    set_led_bit(state->last_leds, last_led, true);
}

static void on_message(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    if (message->duty_count == 0 || is_misdirected(at)) {
        return;
    }
    const register_spec_t *block = block_of(at->chip, message->page, ROLE_PWM);
    const unsigned first = message->head[0] > block->first ? message->head[0] : block->first;
    const unsigned end = (unsigned)min_u64(first + message->duty_count, block->last + 1U);
    const bool has_light = message->duty_bits != 0;
    note_growth(at, message);
    if (message->duty_count >= LEAST_BURST) {
        register_set_add(&state->burst_ends, message->page, end - 1);
        state->sends_pieces |= fills_a_buffer(first - block->first + 1);
    }
    if (has_light && message->duty_count >= LEAST_BURST) {
        note_shape(state, block, first, end - 1);
    }
    if (has_light && message->length > state->longest_picture) {
        state->longest_picture = message->length;
    }
    if (first == block->first && end == block->last && has_light) {
        note_repeat(&state->nearly_whole, message->start);
        state->nearly_whole_page = message->page;
    } else if (first == block->last && state->nearly_whole.count > 0 &&
               state->nearly_whole.last.line == at->facts->last_message.start.line) {
        state->nearly_whole.count--;
    }
    if (has_light && fills_a_buffer(message->length) && end <= block->last) {
        note_repeat(&state->cuts, message->start);
        state->cut_length = message->length;
        state->cut_page = message->page;
        state->cut_reg = (uint8_t)end;
    }
}

// Whether an LED is there, and switched on.
static bool would_show(const inspection_t *at, const register_spec_t *block, unsigned reg) {
    const unsigned led = register_first_led(block, (uint8_t)reg);
    const register_bits_t on = chip_led_bits(at->chip, led, ROLE_ON_OFF);
    return at->config->fitted[led] &&
           (on.mask == 0 || !was_written(at, on) || chip_bits(at->chip, on) != 0);
}

// The board, or on/off bits that leave some LEDs out, tell which LEDs there are.
static bool knows_its_leds(const inspection_t *at, const register_spec_t *block) {
    for (unsigned reg = block->first; reg <= block->last; reg++) {
        if (part_has_led(chip_part(at->chip), register_first_led(block, (uint8_t)reg)) &&
            !would_show(at, block, reg)) {
            return true;
        }
    }
    return at->sim->board->has_layout;
}

// The same code sends every page of duties, so what it leaves out of one it leaves out of all.
static void lose_undrawn(const inspection_t *at, finding_t *finding, bool only_singles) {
    finding->last_line = at->now.line;
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        const register_spec_t *block = block_of(at->chip, page, ROLE_PWM);
        for (unsigned reg = 1; block != NULL && reg <= block->last; reg++) {
            const bool is_single = history_at(at, page, reg - 1)->is_drawn &&
                                   (reg == block->last || history_at(at, page, reg + 1)->is_drawn);
            if (reg >= block->first && !history_at(at, page, reg)->is_drawn &&
                (is_single || !only_singles)) {
                register_set_add(&finding->lost.registers, page, reg);
            }
        }
    }
}

static bool judge_overlap(const inspection_t *at) {
    const state_t *state = at->state;
    if (state->overlaps.count == 0) {
        return false;
    }
    finding_t finding = new_finding(
        at, &RULES[BURSTS_OVERLAP], state->overlaps.first,
        "the bursts grow by %u bytes, and are zeros but for their last %u: the zeros stand where "
        "the register should be, so they all begin at 00h and wipe the duties before them",
        state->overlap_growth, state->overlap_growth);
    finding.count = state->overlaps.count;
    finding.last_line = at->now.line;
    register_set_add_range(&finding.lost.registers, state->overlap_page, 0,
                           block_of(at->chip, state->overlap_page, ROLE_PWM)->last);
    emit(at, &finding);
    return true;
}

static bool judge_cut(const inspection_t *at) {
    const state_t *state = at->state;
    if (state->cuts.count == 0 || state->sends_pieces ||
        state->longest_picture > state->cut_length) {
        return false;
    }
    const register_spec_t *block = block_of(at->chip, state->cut_page, ROLE_PWM);
    unsigned left_out = 0;
    for (unsigned reg = state->cut_reg; reg <= block->last; reg++) {
        left_out += !history_at(at, state->cut_page, reg)->is_drawn && would_show(at, block, reg);
    }
    if (left_out < 2) {
        return false;
    }
    finding_t finding = new_finding(
        at, &RULES[BURST_CUT], state->cuts.first,
        "pictures stop after %u bytes (the register and %u duties), as when the buffer of "
        "Arduino's Wire is full: %u LEDs that are switched on, from %02Xh on, are never drawn",
        state->cut_length, state->cut_length - 1, left_out, state->cut_reg);
    finding.count = state->cuts.count;
    lose_undrawn(at, &finding, false);
    emit(at, &finding);
    return true;
}

static finding_t short_burst(const inspection_t *at, uint8_t page, unsigned left_out,
                             origin_t origin) {
    const register_spec_t *block = block_of(at->chip, page, ROLE_PWM);
    finding_t finding = new_finding(
        at, &RULES[BURST_SHORT], origin,
        "the bursts stop one short: they end at %02Xh, and leave out %02Xh, which is %s",
        left_out - 1, left_out, name_of(at, register_first_led(block, (uint8_t)left_out)).text);
    lose_undrawn(at, &finding, true);
    register_set_add(&finding.lost.registers, page, left_out);
    return finding;
}

// No picture has every LED but the last.
static bool judge_nearly_whole(const inspection_t *at) {
    const state_t *state = at->state;
    const register_spec_t *block = block_of(at->chip, state->nearly_whole_page, ROLE_PWM);
    if (state->nearly_whole.count == 0 || !would_show(at, block, block->last)) {
        return false;
    }
    finding_t finding =
        short_burst(at, state->nearly_whole_page, block->last, state->nearly_whole.first);
    finding.count = state->nearly_whole.count;
    emit(at, &finding);
    return true;
}

static bool is_covered(const register_history_t *one, bool by_pictures) {
    return by_pictures ? one->is_drawn : one->written_line != 0;
}

// Every LED that is left out must lie just after the end of a burst.
static bool judge_holes(const inspection_t *at, uint8_t page, const register_spec_t *block,
                        bool by_pictures) {
    const state_t *state = at->state;
    unsigned holes = 0;
    unsigned first_hole = 0;
    for (unsigned reg = block->first; reg <= block->last; reg++) {
        if (is_covered(history_at(at, page, reg), by_pictures) || !would_show(at, block, reg)) {
            continue;
        }
        if (reg == block->first || !register_set_has(&state->burst_ends, page, reg - 1) ||
            !is_covered(history_at(at, page, reg - 1), by_pictures)) {
            return false;
        }
        first_hole = holes++ == 0 ? reg : first_hole;
    }
    if (holes == 0 || (holes == 1 && first_hole != block->last && !knows_its_leds(at, block))) {
        return false;
    }
    const register_bits_t before = {page, (uint8_t)(first_hole - 1), UINT8_MAX};
    finding_t finding =
        short_burst(at, page, first_hole, history_written(&at->facts->history, before));
    if (holes > 1) {
        APPEND(finding.message, ", and %u more like it", holes - 1);
    }
    // A board with one column fewer sends the same bursts.
    if (holes > 1 && !knows_its_leds(at, block)) {
        finding.severity = SEVERITY_NOTE;
        set_fix(&finding, "If the board has those LEDs, send one more byte in each burst.");
    }
    emit(at, &finding);
    return true;
}

// Where the ends of messages were inferred, their lengths prove nothing.
static void judge_chip(const inspection_t *at) {
    if (at->evidence->input.message_ends != BASIS_RECORDED || judge_overlap(at) ||
        ((const state_t *)at->state)->sends_changes || judge_cut(at) || judge_nearly_whole(at)) {
        return;
    }
    for (uint8_t page = 0; page < (uint8_t)MAX_PAGES; page++) {
        const register_spec_t *block = block_of(at->chip, page, ROLE_PWM);
        const bool is_random = chip_family(at->chip)->map->pages[page].random;
        if (block != NULL && (judge_holes(at, page, block, true) ||
                              (is_random && judge_holes(at, page, block, false)))) {
            return;
        }
    }
}

const checker_t BURST_COVERAGE_CHECKER = {RULES_OF(RULES), .on_message = on_message,
                                          .judge_chip = judge_chip};
