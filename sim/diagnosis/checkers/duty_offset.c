// Checks for firmware that uses an LED's number as the address of its PWM register, on a part whose
// PWM registers do not begin at 00h. On the IS31FL3731 they begin at 24h.
#include <string.h>

#include "sim/diagnosis/checker.h"
#include "sim/pictures/chip_content.h"

enum { DUTIES_AT_ZERO };

static const rule_t RULES[] = {
    [DUTIES_AT_ZERO] = {"duties-at-zero", LAYER_DATA, SEVERITY_WARNING,
                        TRAIT_NEEDS_START | TRAIT_EXPLAINS,
                        .meaning = "A 3731's duties are written from 00h instead of 24h.",
                        .effect = "The first duties overwrote the on/off and blink bits, the "
                                  "others went to the wrong LEDs, and the last LEDs got no duty.",
                        .fix = "Add the address of the first PWM register to the LED's number.",
                        .source = "datasheet, Frame Register"},
};

// Firmware that draws one pixel at a time writes one register per message. If it forgets to add the
// address of the first PWM register, some duties land in the on/off or blink registers. The `stray`
// fields record the single writes to those registers that may really be duties.
typedef struct {
    repeats_t strays;
    uint8_t first_stray, stray_page;
    uint8_t stray_registers[PAGE_BYTES / 8];
    // One bit for each value from 0 to 255, set if a message of one register wrote that value to a
    // PWM register. It is compared with `stray_values`.
    uint8_t single_duty_values[PAGE_BYTES / 8];
    uint8_t stray_values[PAGE_BYTES / 8];
    // A duty above 0 went to a register whose address is higher than any LED's number. So the
    // firmware does add the address of the first PWM register, and has not made this mistake.
    bool reaches_last_leds;
    bool has_blinked;
} state_t;

static unsigned led_count(const register_spec_t *duties) {
    return duties->last - duties->first + 1U;
}

static void note_reach(const inspection_t *at, const message_t *message,
                       const register_spec_t *duties) {
    state_t *state = at->state;
    const unsigned end =
        (unsigned)min_u64(message->head[0] + message->length - 1, duties->last + 1U);
    for (unsigned reg = led_count(duties); !state->reaches_last_leds && reg < end; reg++) {
        state->reaches_last_leds =
            reg >= message->head[0] && at->chip->registers[message->page][reg] != 0;
    }
}

// Returns true if a set-up would plausibly write this value to an on/off register: it switches on
// either all eight LEDs, or exactly those that are fitted.
static bool is_set_up_value(const inspection_t *at, const register_spec_t *on_off, uint8_t reg,
                            uint8_t value) {
    unsigned fitted = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        fitted |= (unsigned)at->config->fitted[register_first_led(on_off, reg) + bit] << bit;
    }
    return value == UINT8_MAX || value == fitted;
}

// Examines a message that writes one register. Records it as a duty if it went to a PWM register,
// or as a possible misplaced duty (a "stray") if it went to an on/off or blink register. A write
// that follows a read is not a stray, because firmware that changes one bit reads the register
// first.
static void note_single(const inspection_t *at, const message_t *message) {
    state_t *state = at->state;
    const uint8_t reg = message->head[0];
    const uint8_t value = message->head[1];
    const register_spec_t *block = chip_register(at->chip, message->page, reg);
    if (block == NULL || value == 0) {
        return;
    }
    if (block->role == ROLE_PWM) {
        set_led_bit(state->single_duty_values, value, true);
    } else if (chip_ssd(at->chip) && !at->facts->last_message.is_read &&
               (block->role == ROLE_BLINK ||
                (block->role == ROLE_ON_OFF && !is_set_up_value(at, block, reg, value)))) {
        if (state->strays.count == 0) {
            state->first_stray = reg;
            state->stray_page = message->page;
        }
        note_repeat(&state->strays, message->start);
        set_led_bit(state->stray_registers, reg, true);
        set_led_bit(state->stray_values, value, true);
    }
}

static void on_message(const inspection_t *at, const message_t *message) {
    const register_spec_t *duties = message->length > 1 && message->head[0] < FIRST_COMMON
                                        ? block_of(at->chip, message->page, ROLE_PWM)
                                        : NULL;
    if (duties == NULL || duties->first == 0 || is_misdirected(at)) {
        return;
    }
    note_reach(at, message, duties);
    if (message->length == 2) {
        note_single(at, message);
    }
}

static void on_picture(const inspection_t *at, const shown_picture_t *picture) {
    state_t *state = at->state;
    if (picture->is_shown && chip_is_animated(at->chip)) {
        chip_content_t content;
        chip_content_of(at->chip, &content);
        state->has_blinked |= content.blinks;
    }
}

// Returns true if the pictures cover as many registers as there are LEDs, but start at 00h and not
// at the first PWM register.
static bool bursts_lack_offset(const inspection_t *at, uint8_t page,
                               const register_spec_t *duties) {
    const uint32_t cleared_line = history_at(at, page, duties->last)->written_line;
    for (unsigned reg = 0; reg <= duties->last; reg++) {
        const register_history_t *one = history_at(at, page, reg);
        const bool fits = reg < duties->first ? one->written_line > cleared_line
                                              : one->is_drawn == (reg < led_count(duties));
        if (!fits) {
            return false;
        }
    }
    return true;
}

// Returns true if the single writes that went to on/off or blink registers are probably misplaced
// duties. The sign is that most of their values were also written to PWM registers, which is rare
// for real on/off bits. If the chip has ever blinked, the writes to the blink bits were intended,
// so this returns false.
static bool singles_lack_offset(const inspection_t *at) {
    const state_t *state = at->state;
    unsigned values = 0;
    unsigned shared = 0;
    for (unsigned value = 0; value <= UINT8_MAX; value++) {
        values += led_bit(state->stray_values, value);
        shared += led_bit(state->stray_values, value) && led_bit(state->single_duty_values, value);
    }
    return state->strays.count > 1 && 2 * shared > values && !state->reaches_last_leds &&
           !state->has_blinked;
}

static void judge_chip(const inspection_t *at) {
    const state_t *state = at->state;
    const epoch_t *epoch = &at->facts->epoch;
    const uint8_t page = epoch->last_duty_page;
    const register_spec_t *duties = block_of(at->chip, page, ROLE_PWM);
    if (!has_happened(epoch->last_duty) || duties == NULL || duties->first == 0) {
        return;
    }
    finding_t finding;
    if (at->evidence->input.message_ends == BASIS_RECORDED &&
        bursts_lack_offset(at, page, duties)) {
        finding =
            new_finding(at, &RULES[DUTIES_AT_ZERO], epoch->first_duty,
                        "pictures of %u bytes are written to registers 00h to %02Xh, but the PWM "
                        "registers are %02Xh to %02Xh",
                        led_count(duties), led_count(duties) - 1, duties->first, duties->last);
        register_set_add_range(&finding.lost.registers, page, 0, duties->first - 1U);
    } else if (singles_lack_offset(at)) {
        finding = new_finding(at, &RULES[DUTIES_AT_ZERO], state->strays.first,
                              "the firmware seems to write duties without adding %02Xh to the "
                              "LED's number: the same values also go to on/off or blink registers, "
                              "such as %02Xh, and no duty goes beyond register %02Xh",
                              duties->first, state->first_stray, led_count(duties) - 1);
        finding.count = state->strays.count;
        memcpy(finding.lost.registers.pages[state->stray_page], state->stray_registers,
               sizeof state->stray_registers);
    } else {
        return;
    }
    finding.last_line = at->now.line;
    register_set_add_range(&finding.lost.registers, page, duties->first, duties->last);
    set_fix(&finding, "Write each duty to register %02Xh plus the LED's number.", duties->first);
    emit(at, &finding);
}

const checker_t DUTY_OFFSET_CHECKER = {RULES_OF(RULES), .state_size = sizeof(state_t),
                                       .on_message = on_message, .on_picture = on_picture,
                                       .judge_chip = judge_chip};
