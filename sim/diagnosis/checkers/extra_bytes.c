// Writes that are sent in the wrong form: split in two, or with a byte too many at the front.
#include "sim/diagnosis/checker.h"

enum { SPLIT_WRITE, SMBUS_COUNT, STRAY_BYTE };

static const rule_t RULES[] = {
    [SPLIT_WRITE] =
        {"split-write", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
         .effect = "The first byte after each START is a register, so those values were never "
                   "stored.",
         .fix = "Send the register and its data in one message, with no START or STOP "
                "between them.",
         .source = "Writing operation", .loss = LOSS_SPLIT},
    [SMBUS_COUNT] = {"smbus-count", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
                     .effect = "The count was stored as data, and the data one register late.",
                     .fix = "Use an I2C block write, which sends no count.",
                     .source = "Address auto increment", .loss = LOSS_SMBUS_COUNT},
    [STRAY_BYTE] = {"stray-byte", LAYER_DATA, SEVERITY_WARNING, TRAIT_EXPLAINS,
                    .effect =
                        "The chip takes the first byte as the register, and all the rest as data.",
                    .fix = "Send one register byte, and then just the data.",
                    .source = "Address auto increment", .loss = LOSS_STRAY_BYTE},
};

// With fewer data bytes a message has no shape to judge.
enum { LEAST_BURST = 4 };

typedef struct {
    origin_t start;
    uint8_t page, reg, first_value;
    unsigned length; // of its data
} burst_t;

typedef struct {
    repeats_t split_paging, padded_paging, counted_paging;
    uint8_t padding;
    burst_t last, first_counted;
    uint32_t picture_bursts;
    repeats_t counted;      // bursts whose first data byte was the number of the others
    bool counts_vary;       // not all of those were the same burst, sent again
    uint32_t likely_counts; // of those, the ones whose count is a usual width of a burst
    uint32_t exact_fits;    // counted bursts that ended just where the block or the next began
    repeats_t long_by_count, long_by_zero; // bursts that were one byte too long, and began so
    unsigned register_steps;   // bursts in a row whose first data byte moved on as a register would
    repeats_t register_second; // bursts whose second byte seems to be the register
} state_t;
CHIP_STATE_IS(state_t);

static void note_too_long(state_t *state, const burst_t *burst) {
    if (burst->first_value == burst->length - 1) {
        note_repeat(&state->long_by_count, burst->start);
    } else if (burst->first_value == 0) {
        note_repeat(&state->long_by_zero, burst->start);
    }
}

// A correct burst ends where the next begins. One with a byte too many runs a register further.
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
    } else if (message->length > LEAST_BURST) {
        const register_spec_t *block = chip_register(at->chip, message->page, message->head[0]);
        if (block != NULL && role_is_for_leds(block->role)) {
            note_burst(at, message, block);
        }
    }
}

static finding_t sum_up(const inspection_t *at, size_t rule, const repeats_t *repeats,
                        const char *words) {
    finding_t finding = new_finding(at, &RULES[rule], repeats->first, "%s", words);
    set_repeats(&finding, repeats);
    return finding;
}

static void judge_count(const inspection_t *at) {
    const state_t *state = at->state;
    finding_t finding;
    if (state->counted_paging.count > 0) {
        finding = sum_up(at, SMBUS_COUNT, &state->counted_paging,
                         "the page selection has a 01h before its value, which is the count of an "
                         "SMBus block write");
    } else if (state->long_by_count.count > state->exact_fits) {
        finding = sum_up(at, SMBUS_COUNT, &state->long_by_count,
                         "bursts are one byte too long, and their first data byte is the number "
                         "of those that follow: an SMBus block write");
    } else if (state->counted.count > 1 && 2 * state->counted.count > state->picture_bursts &&
               state->exact_fits == 0) {
        finding = sum_up(at, SMBUS_COUNT, &state->counted,
                         "in most bursts, the first data byte is the number of those that follow: "
                         "likely an SMBus block write");
        // It may also be a picture whose first column has that duty.
        if (!state->counts_vary || state->likely_counts != state->counted.count) {
            finding.severity = SEVERITY_NOTE;
            set_fix(&finding, "If the firmware uses an SMBus block write, use an I2C block write, "
                              "which sends no count.");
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
        finding = sum_up(at, STRAY_BYTE, &state->register_second,
                         "bursts begin with 00h, and their second byte looks like the register: "
                         "likely a stray byte in front");
    } else if (state->long_by_zero.count > 0 &&
               2 * state->long_by_zero.count >= state->picture_bursts) {
        finding = sum_up(at, STRAY_BYTE, &state->long_by_zero,
                         "bursts are one byte too long, and their first data byte is 00h: likely "
                         "a stray byte in front, which shifts the picture by one LED");
    } else {
        return;
    }
    finding.last_line = at->now.line;
    if (duties != NULL) {
        register_set_add_range(&finding.lost.registers, state->last.page, 0, duties->last + 1U);
    }
    emit(at, &finding);
}

// Firmware that also selects pages in the right form has only happened to send such bytes.
static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const bool never_selects = at->facts->selections == 0;
    if (state->split_paging.count > 0 && never_selects) {
        const finding_t finding =
            sum_up(at, SPLIT_WRITE, &state->split_paging,
                   "the register and the value of a page selection were sent as two messages");
        emit(at, &finding);
    }
    if (state->padded_paging.count > 0 && never_selects) {
        finding_t finding =
            sum_up(at, STRAY_BYTE, &state->padded_paging, "the page selection has ");
        APPEND(finding.message,
               "a %02Xh before its register, %s, so every write goes to %02Xh onward",
               state->padding,
               state->padding == 0 ? "as with a 16-bit register address"
                                   : "which is the chip's own address",
               state->padding);
        emit(at, &finding);
    } else {
        judge_count(at);
        judge_stray_byte(at);
    }
}

const checker_t EXTRA_BYTES_CHECKER = {RULES_OF(RULES), .on_message = on_message,
                                       .judge_chip = judge_chip};
