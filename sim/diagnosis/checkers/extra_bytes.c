// Checks for writes that have the wrong form: the register address and its data in separate
// messages, an SMBus count before the data, or a stray byte at the front.
#include "sim/diagnosis/checker.h"

enum { SPLIT_WRITE, SMBUS_COUNT, STRAY_BYTE };

static const rule_t RULES[] = {
    [SPLIT_WRITE] =
        {"split-write", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
         .meaning = "A page selection's register address and value are sent in separate messages.",
         .effect = "The chip treats the first byte after each START as a register "
                   "address, so these values were never stored.",
         .fix = "Send the register address and its data in one message, with no START "
                "or STOP between them.",
         .source = "datasheet, Writing operation", .loss = LOSS_SPLIT},
    [SMBUS_COUNT] =
        {"smbus-count", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
         .meaning = "Writes have an SMBus count byte before their data.",
         .effect = "The chip stored the count as data, so each real data byte went to the register "
                   "after the intended one.",
         .fix = "Use an I2C block write, such as write_i2c_block_data, which sends no count byte.",
         .source = "datasheet, Address auto increment", .loss = LOSS_SMBUS_COUNT},
    [STRAY_BYTE] = {"stray-byte", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
                    .meaning =
                        "Writes have an extra 00h, or the chip's own address, near their start.",
                    .effect = "The chip treats the first byte as the register address and all the "
                              "others as data, so the data went to the wrong registers.",
                    .fix =
                        "Send exactly one byte of register address, followed directly by the data.",
                    .source = "datasheet, Address auto increment", .loss = LOSS_STRAY_BYTE},
};

// A burst with fewer data bytes than this is too short to show any pattern.
enum { MIN_BURST_BYTES = 4 };

typedef struct {
    origin_t start;
    uint8_t page, reg, first_value;
    unsigned length; // the number of data bytes, not counting the register address
} burst_t;

typedef struct {
    repeats_t split_paging, padded_paging, counted_paging;
    uint8_t padding;
    burst_t last, first_counted;
    uint32_t picture_bursts;
    repeats_t counted; // bursts whose first data byte equals the number of bytes after it
    bool counts_vary;  // the `counted` bursts do not all have the same register and length
    // The number of bursts in `counted` whose supposed count byte is a multiple of 4 or 6. Real
    // bursts commonly have such lengths, so the byte is then more likely to be a count than a duty.
    uint32_t likely_counts;
    // The number of bursts whose first data byte looks like an SMBus count, but which end exactly
    // at the end of their block of registers, or just before the register where the next burst
    // begins. A count byte would have made them one byte too long, so that byte was probably real
    // data.
    uint32_t exact_fits;
    // Bursts that were one byte too long. `long_by_count` has those whose first data byte equals
    // the number of bytes after it, and `long_by_zero` those whose first data byte is 00h.
    repeats_t long_by_count, long_by_zero;
    // The number of bursts in a row that begin with 00h, and whose second byte has advanced as a
    // register address would, as in 00h 10h ..., 00h 20h ..., with 16 duties each. This suggests
    // that the 00h is a stray byte.
    unsigned register_steps;
    repeats_t register_second; // bursts whose second byte seems to be the real register address
} state_t;

static void note_too_long(state_t *state, const burst_t *burst) {
    if (burst->first_value == burst->length - 1) {
        note_repeat(&state->long_by_count, burst->start);
    } else if (burst->first_value == 0) {
        note_repeat(&state->long_by_zero, burst->start);
    }
}

// Compares a burst with the previous one. A correct burst ends just before the register where the
// next begins, but a burst with an extra byte overlaps the next by one register.
static void compare_with_last(state_t *state, const burst_t *burst) {
    const burst_t *last = &state->last;
    if (last->length == 0 || last->page != burst->page) {
        return;
    }
    state->exact_fits +=
        last->first_value + 1U == last->length && burst->reg == last->reg + last->length;
    if (burst->length == last->length && burst->reg + 1U == last->reg + last->length) {
        note_too_long(state, last);
    } else if (burst->length == last->length && burst->reg == 0 && last->reg == 0 &&
               burst->first_value + 1U == last->first_value + burst->length) {
        if (++state->register_steps > 1) {
            note_repeat(&state->register_second, last->start);
        }
    } else {
        state->register_steps = 0;
    }
}

static void note_counted(state_t *state, const burst_t *burst, const register_spec_t *block) {
    if (state->counted.count == 0) {
        state->first_counted = *burst;
    }
    state->counts_vary |=
        burst->reg != state->first_counted.reg || burst->length != state->first_counted.length;
    note_repeat(&state->counted, burst->start);
    state->exact_fits += burst->reg + burst->length == block->last + 1U;
    state->likely_counts += burst->first_value % 4 == 0 || burst->first_value % 6 == 0;
}

static void note_burst(const inspection_t *at, const message_t *message,
                       const register_spec_t *block) {
    state_t *state = at->state;
    const burst_t burst = {message->start, message->page, message->head[0], message->head[1],
                           message->length - 1};
    const uint8_t last_value = at->bus->bytes[min_u64(message->length, KEPT_BYTES) - 1];
    compare_with_last(state, &burst);
    if (at->facts->message_flaw == LOSS_SMBUS_COUNT) {
        note_counted(state, &burst, block);
    }
    if (burst.reg + burst.length == block->last + 2U &&
        (last_value != 0 || burst.first_value != 0)) {
        note_too_long(state, &burst);
    }
    const register_spec_t *duties = block_of(at->chip, message->page, ROLE_PWM);
    if (burst.reg == 0 && duties != NULL && duties->first != 0 &&
        burst.first_value == duties->first && burst.length == duties->last - duties->first + 2U) {
        note_repeat(&state->register_second, message->start);
    }
    state->picture_bursts += block->role == ROLE_PWM && message->duty_bits != 0;
    state->last = burst;
}

static void on_message(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    const loss_kind_t flaw = at->facts->message_pages ? at->facts->message_flaw : LOSS_NONE;
    if (flaw == LOSS_SPLIT) {
        note_repeat(&state->split_paging, at->facts->last_message.start);
    } else if (flaw == LOSS_STRAY_BYTE) {
        note_repeat(&state->padded_paging, message->start);
        state->padding = message->head[0];
    } else if (flaw == LOSS_SMBUS_COUNT) {
        note_repeat(&state->counted_paging, message->start);
    } else if (message->length > MIN_BURST_BYTES) {
        const register_spec_t *block = chip_register(at->chip, message->page, message->head[0]);
        if (block != NULL && role_is_for_leds(block->role)) {
            note_burst(at, message, block);
        }
    }
}

static finding_t repeated_finding(const inspection_t *at, size_t rule, const repeats_t *repeats,
                                  const char *words) {
    finding_t finding = new_finding(at, &RULES[rule], repeats->first, "%s", words);
    set_repeats(&finding, repeats);
    return finding;
}

static void judge_count(const inspection_t *at) {
    const state_t *state = at->state;
    finding_t finding;
    if (state->counted_paging.count > 0) {
        finding = repeated_finding(at, SMBUS_COUNT, &state->counted_paging,
                                   "the page selection has an extra 01h before its value, which is "
                                   "the count byte of an SMBus block write");
    } else if (state->long_by_count.count > state->exact_fits) {
        finding = repeated_finding(at, SMBUS_COUNT, &state->long_by_count,
                                   "the bursts are one byte too long, and their first data byte is "
                                   "the number of bytes that follow, as in an SMBus block write");
    } else if (state->counted.count > 1 && 2 * state->counted.count > state->picture_bursts &&
               state->exact_fits == 0) {
        finding = repeated_finding(at, SMBUS_COUNT, &state->counted,
                                   "in most bursts, the first data byte is the number of bytes "
                                   "that follow, so they are probably SMBus block writes");
        // Make it only a note if the supposed count could just as well be a duty: the first LED of
        // each burst may happen to have a duty that equals the number of bytes after it.
        if (!state->counts_vary || state->likely_counts != state->counted.count) {
            finding.severity = SEVERITY_NOTE;
            set_fix(&finding, "If the firmware uses an SMBus block write, replace it with an I2C "
                              "block write, which sends no count byte.");
        }
    } else {
        return;
    }
    emit(at, &finding);
}

static void judge_stray_byte(const inspection_t *at) {
    const state_t *state = at->state;
    const register_spec_t *duties = block_of(at->chip, state->last.page, ROLE_PWM);
    finding_t finding;
    if (state->register_second.count > 0) {
        finding = repeated_finding(at, STRAY_BYTE, &state->register_second,
                                   "the bursts begin with 00h, and their second byte looks like "
                                   "the register address, so the 00h is probably a stray byte");
    } else if (state->long_by_zero.count > 0 &&
               2 * state->long_by_zero.count >= state->picture_bursts) {
        finding =
            repeated_finding(at, STRAY_BYTE, &state->long_by_zero,
                             "the bursts are one byte too long, and their first data byte is 00h: "
                             "this is probably a stray byte, and it shifts the picture by one LED");
    } else {
        return;
    }
    finding.last_line = at->now.line;
    if (duties != NULL) {
        register_set_add_range(&finding.lost.registers, state->last.page, 0, duties->last + 1U);
    }
    emit(at, &finding);
}

// A page selection that is split into two messages, or has a stray byte in front, is reported only
// if the firmware never selects a page in the right form. Otherwise those bytes probably look like
// a selection by coincidence.
static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const bool never_selects = at->facts->selections == 0;
    if (state->split_paging.count > 0 && never_selects) {
        const finding_t finding =
            repeated_finding(at, SPLIT_WRITE, &state->split_paging,
                             "the register address (FDh) and the value of a page selection were "
                             "sent as two separate messages");
        emit(at, &finding);
    }
    if (state->padded_paging.count > 0 && never_selects) {
        finding_t finding =
            repeated_finding(at, STRAY_BYTE, &state->padded_paging, "the page selection has ");
        APPEND(finding.message,
               "an extra %02Xh before its register address, %s, so every write starts at register "
               "%02Xh",
               state->padding,
               state->padding == 0 ? "as if register addresses had 16 bits"
                                   : "which is the chip's own I2C address",
               state->padding);
        emit(at, &finding);
    } else {
        judge_count(at);
        judge_stray_byte(at);
    }
}

const checker_t EXTRA_BYTES_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                       .on_message = on_message, .judge_chip = judge_chip};
