// The conditions for an LED to light (gates) that only the IS31FL3731 has: the displayed frame,
// blinking, breath and audio modulation.
#include "base/phrase.h"
#include "model/is31fl3731/engine.h"
#include "sim/diagnosis/gates/gate.h"
#include "sim/families/is31fl3731/descriptor.h"

static register_bits_t function_bits(uint8_t reg, uint8_t mask) {
    return (register_bits_t){FUNCTION_PAGE, reg, mask};
}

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
    const epoch_t *epoch = &walk->facts->epoch;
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
        &walk->facts->history.registers[drawn][FRAME_PWM + walk->led.led];
    const bool is_hidden =
        is_still && !comes_later && !is_lit_in(walk, shown) && drawn != shown &&
        !((epoch->pages_shown >> drawn) & 1) &&
        duty->written_line >
            walk->facts->history.registers[shown][FRAME_PWM + walk->led.led].changed_line &&
        chip->registers[drawn][FRAME_PWM + walk->led.led] != 0 &&
        is31fl3731_pwm_frame(chip, drawn) == drawn;
    const char *cause = NULL;
    if (comes_later) {
        cause = "it is dark in this frame, but lit in another frame that the chip will show";
    } else if (is_hidden) {
        cause = "its picture is in a frame that is not on display";
    }
    gate_t *gate =
        gate_add(walk, "frame shown", cause, "%u, in %s", shown, MODES[is31fl3731_mode(chip)]);
    gate_from_register(
        walk, gate, function_bits(is_still ? FN_PICTURE : FN_CONFIGURATION, FRAME_COUNT - 1), drawn)
        ->is_of_led = true;
    gate->hint[0] = '\0';
    if (is_hidden) {
        gate->has_origin = false;
        APPEND(gate->hint, "since %s gave it a duty in frame %u, but frame %u is displayed",
               gate_place(gate, duty->written_line).text, drawn, shown);
    } else {
        gate_of_effect(gate);
    }
    walk->is_explained = comes_later;
}

void is31fl3731_add_gates(gate_walk_t *walk) {
    const chip_t *chip = walk->chip;
    add_frame_gate(walk);
    if (is31fl3731_blink_ticks(chip) != 0 &&
        chip_bits(chip, chip_led_bits(chip, walk->led.led, ROLE_BLINK)) != 0) {
        const bool dark = is31fl3731_blink_dark(chip);
        gate_t *gate =
            gate_add(walk, "blink",
                     dark ? "it is blinking, and is in the dark half of the blink period" : NULL,
                     "%s half", dark ? "dark" : "lit");
        gate_of_effect(
            gate_from_register(walk, gate, chip_led_bits(chip, walk->led.led, ROLE_BLINK), 0));
    }
    if (is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        const uint8_t level = is31fl3731_fade_level(chip);
        gate_t *gate = gate_add(
            walk, "breath",
            level > 0 ? NULL
                      : "breathing has faded this frame out, and the next frame will fade in",
            "level %u of 255", level);
        gate_of_effect(gate_from_register(walk, gate, function_bits(FN_BREATH_2, BREATH_B_EN), 0));
    }
    if (is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE)) {
        const uint16_t gain = is31fl3731_audio_gain(chip, chip->audio_mv);
        gate_t *gate = gate_add(
            walk, "audio (AE)",
            gain > 0 ? NULL : "audio modulation (AE) is on, and there is no sound at the IN pin",
            "gain %u/256", gain);
        gate_from_register(walk, gate, function_bits(FN_AUDIO_SYNC, AUDIO_AE), 0)->is_of_led = true;
    }
}
