// Describes a 3731's eight frames, its breath and the state of its player, for the window's Effects
// panel.
#include <stdio.h>

#include "base/phrase.h"
#include "model/is31fl3731/engine.h"
#include "sim/families/is31fl3731/descriptor.h"
#include "sim/light/effects.h"

// The four stages from STAGE_FIT to STAGE_ET are a curve's phases 0 to 3.
enum { PHASE_COUNT = 4, PHASE_SHOWN = STAGE_FDT - STAGE_FIT, PHASE_AFTER_END = PHASE_COUNT };

// Fills in where each phase begins, in ticks from the start of the fade-in, and where the last one
// ends. A still picture is shown for no set time, so it gets the mean of its two fades.
static void find_phase_starts(const chip_t *chip, uint32_t starts[PHASE_COUNT + 1]) {
    const uint32_t fades =
        is31fl3731_stage_ticks(chip, STAGE_FIT) + is31fl3731_stage_ticks(chip, STAGE_FOT);
    starts[0] = 0;
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        const bool is_nominal = phase == PHASE_SHOWN && is31fl3731_mode(chip) != MODE_AUTO_PLAY;
        starts[phase + 1] =
            starts[phase] +
            (is_nominal ? fades / 2 : is31fl3731_stage_ticks(chip, (stage_t)(STAGE_FIT + phase)));
    }
}

// Samples the model's own fade, by moving the player of `copy` through the phases.
static void sample_levels(chip_t *copy, const uint32_t starts[PHASE_COUNT + 1], curve_t *curve) {
    unsigned phase = 0;
    for (unsigned point = 0; point < CURVE_POINTS; point++) {
        const uint32_t tick = (uint32_t)((uint64_t)starts[PHASE_COUNT] * point / CURVE_POINTS);
        while (phase + 1 < PHASE_COUNT && tick >= starts[phase + 1]) {
            phase++;
        }
        copy->is31fl3731.player.stage = (stage_t)(STAGE_FIT + phase);
        copy->is31fl3731.player.elapsed = tick - starts[phase];
        curve->levels[point] = is31fl3731_fade_level(copy);
    }
}

static void describe_loops(const chip_t *chip, curve_t *curve) {
    const unsigned loops = is31fl3731_movie_loops(chip);
    if (is31fl3731_mode(chip) == MODE_PICTURE) {
        APPEND(curve->loops, "when the frame changes");
    } else if (is31fl3731_mode(chip) == MODE_AUDIO_PLAY) {
        APPEND(curve->loops, "not used in audio frame play");
    } else if (loops == 0) {
        APPEND(curve->loops, "looping endlessly");
    } else {
        APPEND(curve->loops, "%u of %s done", chip->is31fl3731.player.loops_done,
               phrase_count(loops, "loop").text);
    }
}

static void describe_breath(const chip_t *chip, const picture_t *shown, curve_t *curve) {
    // The fades take no time while B_EN is clear. The curve still shows the times that are set, so
    // it is drawn from a copy of the chip that has B_EN set.
    chip_t copy = *chip;
    copy.registers[FUNCTION_PAGE][FN_BREATH_2] |= BREATH_B_EN;
    uint32_t starts[PHASE_COUNT + 1];
    find_phase_starts(&copy, starts);
    sample_levels(&copy, starts, curve);

    // A steady picture is placed in the middle of the plateau.
    const player_t *player = &chip->is31fl3731.player;
    const bool is_steady = player->stage == STAGE_STEADY;
    const unsigned phase = is_steady ? PHASE_SHOWN : (unsigned)(player->stage - STAGE_FIT);
    const uint32_t elapsed = is_steady ? (starts[phase + 1] - starts[phase]) / 2 : player->elapsed;
    curve->name = "Breath";
    curve->enabled = is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN);
    curve->ended = is_steady && is31fl3731_mode(chip) == MODE_AUTO_PLAY;
    curve->level = is31fl3731_fade_level(chip);
    curve->phase = curve->ended ? PHASE_AFTER_END : phase;
    curve->position = (starts[phase] + elapsed) / (double)starts[PHASE_COUNT];
    describe_loops(chip, curve);
    for (unsigned led = 0; led < LED_COUNT; led++) {
        curve->led_count += shown->duty[led] != 0;
    }
}

void is31fl3731_effects(const chip_t *chip, effects_t *effects) {
    static const char *const MODES[] = {"Picture mode", "Auto frame play", "Audio frame play"};
    static const char *const STAGES[] = {"steady", "fading in", "showing", "fading out", "dark"};
    const player_t *player = &chip->is31fl3731.player;
    const uint32_t stage_ticks = is31fl3731_stage_ticks(chip, player->stage);
    effects->frame_count = FRAME_COUNT;
    effects->frame_shown = is31fl3731_frame_shown(chip);
    effects->frame_progress = stage_ticks > 0 ? (double)player->elapsed / stage_ticks : 0;
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        is31fl3731_frame_picture(chip, frame, &effects->frames[frame]);
    }
    effects->curve_count = 1;
    describe_breath(chip, &effects->frames[effects->frame_shown], &effects->curves[0]);
    snprintf(effects->mode, sizeof effects->mode, "%s", MODES[is31fl3731_mode(chip)]);
    snprintf(effects->state, sizeof effects->state, "frame %u, %s", effects->frame_shown,
             STAGES[player->stage]);
    const int used = snprintf(effects->details, sizeof effects->details, "breath %s, blink %s",
                              is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN) ? "on" : "off",
                              is31fl3731_blink_ticks(chip) == 0 ? "off"
                              : is31fl3731_blink_dark(chip)     ? "on (dark)"
                                                                : "on (lit)");
    if (chip_listens(chip)) {
        snprintf(effects->details + used, sizeof effects->details - (size_t)used, ", IN at %d mV",
                 chip->audio_mv);
    }
}
