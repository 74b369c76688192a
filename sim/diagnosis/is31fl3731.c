// The diagnosis of the IS31FL3731: its frames, and the ways in which it plays them.
#include "model/is31fl3731/engine.h"
#include "sim/diagnosis/family_rules.h"
#include "sim/pictures/family_programmes.h"

enum { UNFITTED_ON, FRAME_MASKS_DIFFER, STILL_BREATH, AUDIO_MODES, NO_REFRESH, OWN_RULE_COUNT };

static const rule_t OWN[OWN_RULE_COUNT] = {
    [UNFITTED_ON] = {"unfitted-on", LAYER_BOARD, SEVERITY_WARNING, TRAIT_SYMPTOM,
                     "Driving an empty place can light other LEDs faintly.",
                     "Clear those on/off bits.", "3731 application note, Q1"},
    [FRAME_MASKS_DIFFER] = {"frame-masks-differ", LAYER_GATES, SEVERITY_NOTE,
                            TRAIT_SYMPTOM | TRAIT_EXPLAINS,
                            "Each frame has its own, so flipping between them can flicker.",
                            "Give the frames the same on/off bits.", "3731 application note, Q1"},
    [STILL_BREATH] =
        {"still-breath", LAYER_GATES, SEVERITY_NOTE, TRAIT_SYMPTOM | TRAIT_EXPLAINS,
         "The model waits for a change of frame [still-breath]; the evidence is mixed.",
         "Switch frames to get a fade.", "3731 application note, Q12"},
    [AUDIO_MODES] = {"audio-modes", LAYER_GATES, SEVERITY_WARNING, TRAIT_SYMPTOM,
                     "The result is not specified.", "With AE, use picture mode and clear B_EN.",
                     "3731 application note, Q10"},
    [NO_REFRESH] = {"no-refresh", LAYER_GATES, SEVERITY_NOTE, 0,
                    "Waking may clear some of them; the model keeps all [3731-retention].",
                    "Write the frame again after waking.", "3731 application note, Q17"},
};

enum { MARK_WOKEN, MARK_FRAME_CHANGED };

static register_bits_t function_bits(uint8_t reg, uint8_t mask) {
    return (register_bits_t){FUNCTION_PAGE, reg, mask};
}

// ---- The rules.

static void on_access(const inspection_t *at, const access_t *access, bool is_read) {
    if (!is_read && access->role == ROLE_ON_OFF) {
        at->record->epoch.marks[MARK_WOKEN] = (origin_t){0};
    }
    if (is_read || access->page != FUNCTION_PAGE || access->value == access->previous) {
        return;
    }
    if (access->reg == FN_SHUTDOWN && (access->value & SHUTDOWN_SSD)) {
        at->record->epoch.marks[MARK_WOKEN] = at->now;
    } else if (access->reg == FN_PICTURE) {
        at->record->epoch.marks[MARK_FRAME_CHANGED] = at->now;
    }
}

static origin_t origin_of_bits(const inspection_t *at, register_bits_t bits) {
    return history_changed(&at->record->history, at->chip, bits);
}

static void judge_unfitted(const inspection_t *at) {
    unsigned count = 0;
    register_bits_t first = {0};
    for (unsigned led = 0; led < LED_COUNT; led++) {
        const register_bits_t on = chip_led_bits(at->chip, led, ROLE_ON_OFF);
        if (!at->config->fitted[led] && was_written(at, on) && chip_bits(at->chip, on) != 0) {
            first = count++ == 0 ? on : first;
        }
    }
    if (count > 0) {
        report(at, &OWN[UNFITTED_ON], origin_of_bits(at, first),
               "the on/off bit is set at %s with no LED fitted", phrase_count(count, "place").text);
    }
}

// It matters where an LED has a duty in a frame that masks it, and is enabled in another.
static void judge_masks(const inspection_t *at) {
    const uint16_t shown = at->record->epoch.pages_shown;
    for (unsigned pair = 0; pair < FRAME_COUNT * FRAME_COUNT && at->record->epoch.mask_updates <= 1;
         pair++) {
        const uint8_t masking = (uint8_t)(pair / FRAME_COUNT);
        const uint8_t enabling = (uint8_t)(pair % FRAME_COUNT);
        for (unsigned led = 0; (shown >> masking) & (shown >> enabling) & 1 && led < LED_COUNT;
             led++) {
            const register_bits_t off = {masking, (uint8_t)(FRAME_ON_OFF + led / 8),
                                         (uint8_t)(1U << led % 8)};
            const register_bits_t on = {enabling, off.reg, off.mask};
            const bool has_duty = at->chip->registers[masking][FRAME_PWM + led] != 0 ||
                                  at->chip->registers[enabling][FRAME_PWM + led] != 0;
            if (was_written(at, off) && was_written(at, on) && chip_bits(at->chip, off) == 0 &&
                chip_bits(at->chip, on) != 0 && has_duty && at->config->fitted[led]) {
                report(at, &OWN[FRAME_MASKS_DIFFER], origin_of_bits(at, off),
                       "frames %u and %u were both shown, but LEDs such as %s are switched on only "
                       "in frame %u",
                       masking, enabling, name_of(at, led).text, enabling);
                return;
            }
        }
    }
}

static void conclude(const inspection_t *at) {
    const chip_t *chip = at->chip;
    const epoch_t *epoch = &at->record->epoch;
    const bool breathes = is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN);
    judge_unfitted(at);
    if (is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE) &&
        (breathes || is31fl3731_mode(chip) != MODE_PICTURE)) {
        report(at, &OWN[AUDIO_MODES], origin_of_bits(at, function_bits(FN_AUDIO_SYNC, AUDIO_AE)),
               "audio modulation (AE) is on together with breath or frame play");
    } else if (breathes && is31fl3731_mode(chip) == MODE_PICTURE &&
               !has_happened(epoch->marks[MARK_FRAME_CHANGED])) {
        finding_t *finding = report(at, &OWN[STILL_BREATH],
                                    origin_of_bits(at, function_bits(FN_BREATH_2, BREATH_B_EN)),
                                    "breathing is enabled (");
        is31fl3731_describe_breath(chip, finding->message, sizeof finding->message);
        APPEND(finding->message, "), but no change of frame followed");
    }
    if (is31fl3731_mode(chip) == MODE_PICTURE && !draws_with_on_off_bits(at)) {
        judge_masks(at);
    }
    const origin_t woken = epoch->marks[MARK_WOKEN];
    if (has_happened(epoch->first_duty) && is_after(woken, epoch->last_duty) &&
        is_after(woken, epoch->last_zero) && chip_ssd(chip)) {
        report(at, &OWN[NO_REFRESH], woken,
               "the on/off bits and duties were not written again after waking");
    }
}

// ---- The gates.

static bool is_lit_in(const gate_walk_t *walk, unsigned frame) {
    const chip_t *chip = walk->chip;
    const uint8_t duties = is31fl3731_pwm_frame(chip, frame);
    return led_bit(&chip->registers[frame][FRAME_ON_OFF], walk->led.led) &&
           chip->registers[duties][FRAME_PWM + walk->led.led] != 0 &&
           sim_was_written(walk->sim, walk->led.chip, duties, (uint8_t)(FRAME_PWM + walk->led.led));
}

static void add_frame_gate(gate_walk_t *walk) {
    static const char *const MODES[] = {"picture mode", "auto frame play", "audio frame play"};
    const chip_t *chip = walk->chip;
    const epoch_t *epoch = &walk->record->epoch;
    const uint8_t shown = is31fl3731_frame_shown(chip);
    const bool is_still = is31fl3731_mode(chip) == MODE_PICTURE;
    picture_t pictures[MAX_PICTURES];
    const unsigned count =
        chip_is_animated(chip) || chip_listens(chip) ? chip_pictures(chip, pictures) : 0;
    bool comes_later = false;
    for (unsigned i = 0; i < count && !is_lit_in(walk, shown); i++) {
        comes_later = comes_later || is_lit_in(walk, pictures[i].page);
    }
    const uint8_t drawn = epoch->last_duty_page;
    const register_history_t *duty =
        &walk->record->history.registers[drawn][FRAME_PWM + walk->led.led];
    const bool is_hidden =
        is_still && !comes_later && !is_lit_in(walk, shown) && drawn != shown &&
        !((epoch->pages_shown >> drawn) & 1) &&
        duty->written_line >
            walk->record->history.registers[shown][FRAME_PWM + walk->led.led].changed_line &&
        chip->registers[drawn][FRAME_PWM + walk->led.led] != 0 &&
        is31fl3731_pwm_frame(chip, drawn) == drawn;
    gate_t *gate = gate_add(
        walk, "frame shown",
        comes_later ? "it is dark in this frame, and lit in another that the chip will show"
        : is_hidden ? "its picture is in a frame that is not on display"
                    : NULL,
        "%u, in %s", shown, MODES[is31fl3731_mode(chip)]);
    gate_from_register(
        walk, gate, function_bits(is_still ? FN_PICTURE : FN_CONFIGURATION, FRAME_COUNT - 1), drawn)
        ->is_of_led = true;
    gate->hint[0] = '\0';
    if (is_hidden) {
        gate->has_origin = false;
        APPEND(gate->hint, "as line %u gave it a duty in frame %u, while frame %u is shown",
               duty->written_line, drawn, shown);
    } else {
        gate_of_effect(gate);
    }
    walk->is_explained = comes_later;
}

static void add_gates(gate_walk_t *walk) {
    const chip_t *chip = walk->chip;
    add_frame_gate(walk);
    if (is31fl3731_blink_ticks(chip) != 0 &&
        chip_bits(chip, chip_led_bits(chip, walk->led.led, ROLE_BLINK)) != 0) {
        const bool dark = is31fl3731_blink_dark(chip);
        gate_t *gate = gate_add(walk, "blink",
                                dark ? "it blinks, and is in the dark half of the period" : NULL,
                                "%s half", dark ? "dark" : "lit");
        gate_of_effect(
            gate_from_register(walk, gate, chip_led_bits(chip, walk->led.led, ROLE_BLINK), 0));
    }
    if (is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        const uint8_t level = is31fl3731_fade_level(chip);
        gate_t *gate = gate_add(
            walk, "breath", level > 0 ? NULL : "the frame has faded out, and the next will fade in",
            "level %u of 255", level);
        gate_of_effect(gate_from_register(walk, gate, function_bits(FN_BREATH_2, BREATH_B_EN), 0));
    }
    if (is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE)) {
        const uint16_t gain = is31fl3731_audio_gain(chip, chip->audio_mv);
        gate_t *gate =
            gate_add(walk, "audio (AE)",
                     gain > 0 ? NULL : "audio modulation (AE) is on, and the IN pin is quiet",
                     "gain %u/256", gain);
        gate_from_register(walk, gate, function_bits(FN_AUDIO_SYNC, AUDIO_AE), 0)->is_of_led = true;
    }
}

const family_rules_t IS31FL3731_RULES = {
    .ghost_fix = "Set GEN: write 10h to C2h of the function page.",
    .rules = OWN,
    .rule_count = OWN_RULE_COUNT,
    .on_access = on_access,
    .conclude = conclude,
    .add_gates = add_gates,
};
