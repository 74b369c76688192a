// Describes a 3731's eight frames and the state of its player, for the window's Effects panel.
#include <stdio.h>

#include "model/is31fl3731/engine.h"
#include "sim/families/is31fl3731/descriptor.h"
#include "sim/light/effects.h"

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
