// The shape of bursts: a byte too many at the front, one too few at the end, or cut at a buffer's
// size.
#include "sim/diagnosis/layers.h"

// With fewer data bytes a message has no shape to judge.
enum { LEAST_BURST = 4 };

static bool is_paging(uint8_t reg, uint8_t value) {
    return reg == REG_LOCK ? value == UNLOCK_KEY : reg == REG_COMMAND && value < MAX_PAGES;
}

// One byte or three, in place of the two that unlock or select a page.
void note_paging(const inspection_t *at, const message_t *message) {
    burst_record_t *bursts = &at->record->bursts;
    const uint8_t *head = message->head;
    const message_t *before = &at->record->last_message;
    if (message->length == 1) {
        if (before->length == 1 && is_paging(before->head[0], head[0])) {
            note_repeat(&bursts->split_paging, before->start);
        }
    } else if (head[1] == 1 && is_paging(head[0], head[2])) {
        note_repeat(&bursts->counted_paging, message->start);
    } else if (head[0] == 0 && is_paging(head[1], head[2]) && at->record->selections == 0) {
        note_repeat(&bursts->padded_paging, message->start);
    }
}

static void note_too_long(burst_record_t *bursts, unsigned length, uint8_t first_value,
                          origin_t now) {
    if (first_value == length - 1) {
        note_repeat(&bursts->count_too_long, now);
    } else if (first_value == 0) {
        note_repeat(&bursts->zero_too_long, now);
    }
}

// Correct bursts end with their block, or where the next begins. One with a byte too many runs one
// register further.
static void note_fit(const inspection_t *at, const message_t *message,
                     const register_spec_t *block) {
    burst_record_t *bursts = &at->record->bursts;
    const uint8_t reg = message->head[0];
    const uint8_t first_value = message->head[1];
    const unsigned length = message->length - 1;
    const bool was_counted = bursts->first_value + 1U == bursts->length;
    if (bursts->length > 0 && bursts->page == message->page) {
        bursts->tiled += was_counted && reg == bursts->reg + bursts->length;
        if (reg + 1U == bursts->reg + bursts->length && length == bursts->length) {
            note_too_long(bursts, bursts->length, bursts->first_value, bursts->start);
        } else if (reg == 0 && bursts->reg == 0 && length == bursts->length &&
                   first_value + 1U == bursts->first_value + length) {
            bursts->steps++;
            if (bursts->steps > 1) {
                note_repeat(&bursts->register_second, bursts->start);
            }
        } else {
            bursts->steps = 0;
        }
    }
    if (first_value == length - 1) {
        note_repeat(&bursts->counted, message->start);
        bursts->tiled += reg + length == block->last + 1U;
        bursts->round_counts += first_value % 4 == 0 || first_value % 6 == 0;
    }
    if (reg + length == block->last + 2U && (message->last_dropped != 0 || first_value != 0)) {
        note_too_long(bursts, length, first_value, message->start);
    }
    const register_spec_t *duties = block_of(at->chip, message->page, ROLE_PWM);
    if (reg == 0 && duties != NULL && duties->first != 0 && first_value == duties->first &&
        length == duties->last - duties->first + 2U) {
        note_repeat(&bursts->register_second, message->start);
    }
    bursts->count += block->role == ROLE_PWM && message->duty_bits != 0;
    bursts->reg = reg;
    bursts->page = message->page;
    bursts->first_value = first_value;
    bursts->length = length;
    bursts->start = message->start;
}

// Arduino's Wire has a buffer of 32 bytes on the AVR, and of 64 or 128 elsewhere. What does not fit
// is dropped.
static bool fills_a_buffer(unsigned length) {
    return length == 32 || length == 64 || length == 128;
}

static void note_duties(const inspection_t *at, const message_t *message,
                        const register_spec_t *block) {
    burst_record_t *bursts = &at->record->bursts;
    register_history_t *registers = at->record->history.registers[message->page];
    const unsigned first = message->head[0] > block->first ? message->head[0] : block->first;
    const unsigned end = (unsigned)sooner(first + message->duty_count, block->last + 1U);
    const bool is_picture = has_happened(at->record->epoch.first_duty);
    for (unsigned reg = first; is_picture && reg < end; reg++) {
        registers[reg].drawn = true;
    }
    registers[end - 1].ends_burst =
        registers[end - 1].ends_burst || message->duty_count >= LEAST_BURST;
    if (message->duty_bits != 0 && message->length > bursts->longest_picture) {
        bursts->longest_picture = message->length;
    }
    const unsigned offset = first - block->first;
    bursts->sends_pieces =
        bursts->sends_pieces || (fills_a_buffer(offset + 1) && message->duty_count >= LEAST_BURST);
    if (offset == 0 && end == block->last && message->duty_bits != 0) {
        note_repeat(&bursts->nearly_whole, message->start);
        bursts->nearly_whole_page = message->page;
    } else if (first == block->last && bursts->nearly_whole.count > 0 &&
               bursts->nearly_whole.last.line == at->record->last_message.start.line) {
        bursts->nearly_whole.count--;
    }
    if (message->duty_bits != 0 && fills_a_buffer(message->length) && end <= block->last) {
        note_repeat(&bursts->cut, message->start);
        bursts->cut_length = message->length;
        bursts->cut_page = message->page;
        bursts->cut_reg = (uint8_t)end;
    }
}

void note_burst(const inspection_t *at, const message_t *message) {

    if (message->duty_count > 0) {
        note_duties(at, message, block_of(at->chip, message->page, ROLE_PWM));
    }
    const register_spec_t *block = message->length > LEAST_BURST
                                       ? chip_register(at->chip, message->page, message->head[0])
                                       : NULL;
    if (block != NULL && role_is_for_leds(block->role)) {
        note_fit(at, message, block);
    }
}

static void judge_count(const inspection_t *at) {
    const burst_record_t *bursts = &at->record->bursts;
    const rule_t *rule = &RULES[RULE_SMBUS_COUNT];
    finding_t *finding = NULL;
    if (bursts->counted_paging.count > 0) {
        finding = report(at, rule, bursts->counted_paging.first,
                         "the page selection has a 01h before its value, which is the count of an "
                         "SMBus block write");
    } else if (bursts->count_too_long.count > 0 && bursts->count_too_long.count > bursts->tiled) {
        finding = report(at, rule, bursts->counted.first,
                         "bursts are one byte too long, and their first data byte is the number of "
                         "those that follow: an SMBus block write");
    } else if (bursts->counted.count > 1 && 2 * bursts->counted.count > bursts->count &&
               bursts->tiled == 0) {
        finding = report(at, rule, bursts->counted.first,
                         "in most bursts, the first data byte is the number of those that follow: "
                         "likely an SMBus block write");
        // It may also be a picture whose first column has that duty.
        finding->severity =
            bursts->round_counts == bursts->counted.count ? SEVERITY_WARNING : SEVERITY_NOTE;
    }
    if (finding != NULL) {
        finding->last_line = at->now.line;
    }
}

static void judge_split_paging(const inspection_t *at) {
    const repeats_t *split = &at->record->bursts.split_paging;
    if (split->count > 0 && at->record->selections == 0) {
        finding_t *finding =
            report(at, &RULES[RULE_SPLIT_WRITE], split->first,
                   "the register and the value of a page selection were sent as two messages");
        repeated(finding, split)->last_line = at->now.line;
    }
}

static bool judge_padded_paging(const inspection_t *at) {
    const repeats_t *padded = &at->record->bursts.padded_paging;
    if (padded->count == 0 || at->record->selections > 0) {
        return false;
    }
    finding_t *finding = report(at, &RULES[RULE_STRAY_BYTE], padded->first,
                                "the page selection has a 00h before its register, as with a "
                                "16-bit register address, so every write goes to 00h onward");
    repeated(finding, padded)->last_line = at->now.line;
    return true;
}

static void judge_stray_byte(const inspection_t *at) {
    const burst_record_t *bursts = &at->record->bursts;
    const rule_t *rule = &RULES[RULE_STRAY_BYTE];
    if (bursts->register_second.count > 0) {
        repeated(report(at, rule, bursts->register_second.first,
                        "bursts begin with 00h, and their second byte looks like the register: "
                        "likely a stray byte in front"),
                 &bursts->register_second);
    } else if (bursts->zero_too_long.count > 0 &&
               2 * bursts->zero_too_long.count >= bursts->count) {
        repeated(report(at, rule, bursts->zero_too_long.first,
                        "bursts are one byte too long, and their first data byte is 00h: likely a "
                        "stray byte in front, which shifts the picture by one LED"),
                 &bursts->zero_too_long);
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

static finding_t *report_short(const inspection_t *at, const register_spec_t *block,
                               unsigned left_out, origin_t origin) {
    return report(at, &RULES[RULE_BURST_SHORT], origin,
                  "the bursts stop one short: they end at %02Xh, and leave out %02Xh, which is %s",
                  left_out - 1, left_out,
                  name_of(at, register_first_led(block, (uint8_t)left_out)).text);
}

static bool is_covered(const register_history_t *one, bool by_pictures) {
    return by_pictures ? one->drawn : one->written_line != 0;
}

// Every LED that is left out must lie just after the end of a burst.
static bool judge_coverage(const inspection_t *at, unsigned page, const register_spec_t *block,
                           bool by_pictures) {
    const register_history_t *registers = at->record->history.registers[page];
    unsigned holes = 0;
    unsigned first_hole = 0;
    for (unsigned reg = block->first; reg <= block->last; reg++) {
        if (is_covered(&registers[reg], by_pictures) || !would_show(at, block, reg)) {
            continue;
        }
        if (reg == block->first || !registers[reg - 1].ends_burst ||
            !is_covered(&registers[reg - 1], by_pictures)) {
            return false;
        }
        first_hole = holes++ == 0 ? reg : first_hole;
    }
    if (holes == 0 || (holes == 1 && first_hole != block->last && !knows_its_leds(at, block))) {
        return false;
    }
    const register_bits_t before = {(uint8_t)page, (uint8_t)(first_hole - 1), UINT8_MAX};
    finding_t *finding =
        report_short(at, block, first_hole, history_written(&at->record->history, before));
    if (holes > 1) {
        APPEND(finding->message, ", and %u more like it", holes - 1);
        // A matrix with one column fewer is drawn just so.
        finding->severity = knows_its_leds(at, block) ? SEVERITY_WARNING : SEVERITY_NOTE;
    }
    return true;
}

static bool judge_cut(const inspection_t *at) {
    const burst_record_t *bursts = &at->record->bursts;
    if (bursts->cut.count == 0 || bursts->sends_pieces ||
        bursts->longest_picture > bursts->cut_length) {
        return false;
    }
    const register_spec_t *block = block_of(at->chip, bursts->cut_page, ROLE_PWM);
    const register_history_t *registers = at->record->history.registers[bursts->cut_page];
    unsigned left_out = 0;
    for (unsigned reg = bursts->cut_reg; reg <= block->last; reg++) {
        left_out += !registers[reg].drawn && would_show(at, block, reg);
    }
    if (left_out < 2) {
        return false;
    }
    repeated(
        report(
            at, &RULES[RULE_BURST_CUT], bursts->cut.first,
            "pictures stop after %u bytes (the register and %u duties), as when the buffer of "
            "Arduino's Wire is full: %u LEDs that are switched on, from %02Xh on, are never drawn",
            bursts->cut_length, bursts->cut_length - 1, left_out, bursts->cut_reg),
        &bursts->cut);
    return true;
}

// No picture has every LED but the last.
static bool judge_nearly_whole(const inspection_t *at) {
    const burst_record_t *bursts = &at->record->bursts;
    const register_spec_t *block = block_of(at->chip, bursts->nearly_whole_page, ROLE_PWM);
    if (bursts->nearly_whole.count == 0 || !would_show(at, block, block->last)) {
        return false;
    }
    repeated(report_short(at, block, block->last, bursts->nearly_whole.first),
             &bursts->nearly_whole);
    return true;
}

// Where the duties do not begin at 00h: pictures cover just as many registers, but from there.
static bool judge_offset(const inspection_t *at) {
    const epoch_t *epoch = &at->record->epoch;
    const register_spec_t *block = block_of(at->chip, epoch->last_duty_page, ROLE_PWM);
    if (!has_happened(epoch->last_duty) || block == NULL || block->first == 0) {
        return false;
    }
    const register_history_t *registers = at->record->history.registers[epoch->last_duty_page];
    const unsigned count = block->last - block->first + 1U;
    for (unsigned reg = 0; reg <= block->last; reg++) {
        const bool fits = reg < block->first
                              ? registers[reg].written_line > registers[block->last].written_line
                              : registers[reg].drawn == (reg < count);
        if (!fits) {
            return false;
        }
    }
    finding_t *finding =
        report(at, &RULES[RULE_DUTIES_AT_ZERO], epoch->first_duty,
               "pictures of %u bytes go to 00h to %02Xh, but the duties lie at %02Xh to %02Xh",
               count, count - 1, block->first, block->last);
    finding->last_line = at->now.line;
    return true;
}

void judge_bursts(const inspection_t *at) {
    if (!at->diagnosis->thorough) {
        return;
    }
    judge_split_paging(at);
    if (!judge_padded_paging(at)) {
        judge_count(at);
        judge_stray_byte(at);
    }
    // Where messages' ends were inferred, their lengths prove nothing.
    if (at->diagnosis->evidence.input.message_ends != BASIS_RECORDED || judge_offset(at) ||
        judge_cut(at) || judge_nearly_whole(at)) {
        return;
    }
    for (unsigned page = 0; page < MAX_PAGES; page++) {
        const register_spec_t *block = block_of(at->chip, page, ROLE_PWM);
        if (block != NULL && (judge_coverage(at, page, block, true) ||
                              (chip_family(at->chip)->map->pages[page].random &&
                               judge_coverage(at, page, block, false)))) {
            return;
        }
    }
}
