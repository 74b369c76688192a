// Which frame a 3731 shows, and how brightly: picture mode, auto frame play, breath and blink.
#include "model/is31fl3731/engine.h"
#include "model/ramp.h"

enum { FRAME_DELAY_US = 11000, FADE_US = 26000, EXTINGUISH_US = 3500, BLINK_US = 270000 };
enum { INTB_LOW_US = 7000 };

// Rows are loaded once a slot, so the timers count whole slots [3731-timers].
static uint32_t whole_slots(uint32_t microseconds) {
    const uint32_t slot = PWM_TICKS + part_get(PART_3731)->rates->blanking_ticks;
    return (charlie_ticks_in(microseconds) + slot / 2) / slot * slot;
}

static unsigned field(const charlie_t *chip, uint8_t reg, unsigned shift) {
    return (chip->function[reg] >> shift) & 7U;
}

charlie_mode_t charlie_mode(const charlie_t *chip) {
    const unsigned mode = field(chip, FN_CONFIGURATION, 3) & 3;
    return mode < MODE_AUDIO_PLAY ? (charlie_mode_t)mode : MODE_AUDIO_PLAY;
}

uint32_t charlie_stage_ticks(const charlie_t *chip, stage_t stage) {
    if (stage == STAGE_FDT) {
        const unsigned delay = chip->function[FN_AUTO_PLAY_2] & 0x3FU;
        return whole_slots(FRAME_DELAY_US * (delay == 0 ? 64 : delay));
    }
    if (stage == STAGE_STEADY || !charlie_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        return 0;
    }
    if (stage == STAGE_ET) {
        return whole_slots((uint32_t)EXTINGUISH_US << field(chip, FN_BREATH_2, 0));
    }
    return whole_slots((uint32_t)FADE_US << field(chip, FN_BREATH_1, stage == STAGE_FOT ? 4 : 0));
}

static unsigned frames_per_loop(const charlie_t *chip) {
    const unsigned fns = field(chip, FN_AUTO_PLAY_1, 0);
    return fns == 0 ? FRAME_COUNT : fns;
}

uint32_t player_loop_ticks(const charlie_t *chip) {
    uint32_t ticks = 0;
    for (stage_t stage = STAGE_FIT; stage <= STAGE_ET; stage++) {
        ticks += charlie_stage_ticks(chip, stage);
    }
    return ticks * frames_per_loop(chip);
}

// The movie rests on the frame after its last [movie-rest].
static void next_movie_frame(charlie_t *chip) {
    player_t *player = &chip->player;
    player->frame = (uint8_t)((player->frame + 1) % FRAME_COUNT);
    if (++player->frames_done < frames_per_loop(chip)) {
        return;
    }
    player->frames_done = 0;
    const unsigned cns = field(chip, FN_AUTO_PLAY_1, 4);
    if (cns != 0 && ++player->loops_done >= cns) {
        player->playing = false;
        chip->movie_ended = true;
        chip->intb_ticks = charlie_ticks_in(INTB_LOW_US); // [3731-intb]
    } else {
        player->frame = (uint8_t)field(chip, FN_CONFIGURATION, 0);
    }
}

static void next_stage(charlie_t *chip) {
    player_t *player = &chip->player;
    player->elapsed = 0;
    if (player->stage == STAGE_FIT) {
        player->stage = player->playing ? STAGE_FDT : STAGE_STEADY;
    } else if (player->stage != STAGE_ET) {
        player->stage++;
    } else {
        if (player->playing) {
            next_movie_frame(chip);
        } else {
            player->frame = (uint8_t)field(chip, FN_PICTURE, 0);
        }
        player->stage = STAGE_FIT;
    }
}

// The registers are read as the movie goes [movie-start]; without breath, fades take no time.
void player_settle(charlie_t *chip) {
    player_t *player = &chip->player;
    while (player->stage != STAGE_STEADY &&
           player->elapsed >= charlie_stage_ticks(chip, player->stage)) {
        next_stage(chip);
    }
    if (charlie_mode(chip) == MODE_PICTURE && !charlie_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        player->frame = (uint8_t)field(chip, FN_PICTURE, 0);
    }
}

void player_start(charlie_t *chip) {
    player_t *player = &chip->player;
    player->playing = charlie_mode(chip) == MODE_AUTO_PLAY;
    player->frame = (uint8_t)field(chip, player->playing ? FN_CONFIGURATION : FN_PICTURE, 0);
    player->stage = player->playing ? STAGE_FIT : STAGE_STEADY;
    player->elapsed = 0;
    player->frames_done = 0;
    player->loops_done = 0;
}

// Application note Q12: a switch during FOT or ET is honoured, and one during FIT is lost. A still
// picture does not breathe [still-breath].
void player_switch_picture(charlie_t *chip) {
    player_t *player = &chip->player;
    if (charlie_mode(chip) == MODE_PICTURE && player->stage == STAGE_STEADY &&
        player->frame != field(chip, FN_PICTURE, 0)) {
        player->stage = STAGE_FOT;
    }
}

uint8_t charlie_frame_shown(const charlie_t *chip) {
    return charlie_mode(chip) == MODE_AUDIO_PLAY ? chip->audio.frame : chip->player.frame;
}

uint8_t charlie_fade_level(const charlie_t *chip) {
    const player_t *player = &chip->player;
    const bool fades = player->stage == STAGE_FIT || player->stage == STAGE_FOT;
    const uint32_t length = fades ? charlie_stage_ticks(chip, player->stage) : 0;
    if (length == 0) {
        return player->stage == STAGE_ET ? 0 : FULL_LEVEL;
    }
    const unsigned step = player->elapsed * RAMP_STEPS / length;
    return ramp_level(player->stage == STAGE_FIT ? step : RAMP_STEPS - 1 - step);
}

// It starts lit, and a period of 0 does not blink [blink].
uint32_t charlie_blink_ticks(const charlie_t *chip) {
    return charlie_bit(chip, FN_DISPLAY_OPTION, OPTION_BE)
               ? whole_slots(BLINK_US) * field(chip, FN_DISPLAY_OPTION, 0)
               : 0;
}

bool charlie_blink_dark(const charlie_t *chip) {
    const uint32_t period = charlie_blink_ticks(chip);
    return period != 0 && chip->blink_ticks >= period / 2;
}
