// The 3731's player, which decides which frame is on display and how bright it is. It implements
// picture mode, auto frame play (movies), breathing and blinking.
#include "model/is31fl3731/engine.h"
#include "model/ramp.h"

enum { INTB_LOW_US = 7000 };

// Converts a time to ticks, rounded to whole row slots. The timers count in slots, because the chip
// loads a row only once per slot [3731-timers].
static uint32_t whole_slots(uint32_t microseconds) {
    const uint32_t slot = PWM_TICKS + BLANKING_TICKS;
    return (is31fl3731_ticks_in(microseconds) + slot / 2) / slot * slot;
}

static unsigned field(const chip_t *chip, uint8_t reg, unsigned shift) {
    return (chip->registers[FUNCTION_PAGE][reg] >> shift) & 7U;
}

is31fl3731_mode_t is31fl3731_mode(const chip_t *chip) {
    const unsigned mode = field(chip, FN_CONFIGURATION, 3) & 3;
    return mode < MODE_AUDIO_PLAY ? (is31fl3731_mode_t)mode : MODE_AUDIO_PLAY;
}

uint32_t is31fl3731_stage_ticks(const chip_t *chip, stage_t stage) {
    if (stage == STAGE_FDT) {
        const unsigned delay = chip->registers[FUNCTION_PAGE][FN_AUTO_PLAY_2] & 0x3FU;
        return whole_slots(FRAME_DELAY_US * (delay == 0 ? 64 : delay));
    }
    if (stage == STAGE_STEADY || !is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        return 0;
    }
    if (stage == STAGE_ET) {
        return whole_slots((uint32_t)EXTINGUISH_US << field(chip, FN_BREATH_2, 0));
    }
    return whole_slots((uint32_t)FADE_US << field(chip, FN_BREATH_1, stage == STAGE_FOT ? 4 : 0));
}

uint32_t player_loop_ticks(const chip_t *chip) {
    uint32_t ticks = 0;
    for (stage_t stage = STAGE_FIT; stage <= STAGE_ET; stage++) {
        ticks += is31fl3731_stage_ticks(chip, stage);
    }
    return ticks * is31fl3731_movie_frames(chip);
}

// Moves the movie on by one frame. After its last loop, the movie stays on the frame that follows
// its last one: for example, a movie of frames 0 to 2 ends on frame 3 [movie-rest].
static void next_movie_frame(chip_t *chip) {
    player_t *player = &chip->is31fl3731.player;
    player->frame = (uint8_t)((player->frame + 1) % FRAME_COUNT);
    if (++player->frames_done < is31fl3731_movie_frames(chip)) {
        return;
    }
    player->frames_done = 0;
    const unsigned cns = is31fl3731_movie_loops(chip);
    if (cns != 0 && ++player->loops_done >= cns) {
        player->playing = false;
        chip->is31fl3731.movie_ended = true;
        // INTB goes low for 7 ms, whether or not 07h is read [3731-intb].
        chip->is31fl3731.intb_ticks = is31fl3731_ticks_in(INTB_LOW_US);
    } else {
        player->frame = (uint8_t)field(chip, FN_CONFIGURATION, 0);
    }
}

static void next_stage(chip_t *chip) {
    player_t *player = &chip->is31fl3731.player;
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

// The fade times and the frame delay are read from the registers at each call, so changing them
// affects a movie that is already playing [movie-start]. While breathing is off, the fades take no
// time.
void player_leave_finished_stages(chip_t *chip) {
    player_t *player = &chip->is31fl3731.player;
    while (player->stage != STAGE_STEADY &&
           player->elapsed >= is31fl3731_stage_ticks(chip, player->stage)) {
        next_stage(chip);
    }
    if (is31fl3731_mode(chip) == MODE_PICTURE && !is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        player->frame = (uint8_t)field(chip, FN_PICTURE, 0);
    }
}

void player_start(chip_t *chip) {
    player_t *player = &chip->is31fl3731.player;
    player->playing = is31fl3731_mode(chip) == MODE_AUTO_PLAY;
    player->frame = (uint8_t)field(chip, player->playing ? FN_CONFIGURATION : FN_PICTURE, 0);
    player->stage = player->playing ? STAGE_FIT : STAGE_STEADY;
    player->elapsed = 0;
    player->frames_done = 0;
    player->loops_done = 0;
}

// With breathing on, selecting another frame starts a fade-out. A further selection during the
// fade-out or the dark time takes effect, but one during the fade-in is lost (application note,
// Q12). A picture that does not change never fades [still-breath].
void player_switch_picture(chip_t *chip) {
    player_t *player = &chip->is31fl3731.player;
    if (is31fl3731_mode(chip) == MODE_PICTURE && player->stage == STAGE_STEADY &&
        player->frame != field(chip, FN_PICTURE, 0)) {
        player->stage = STAGE_FOT;
    }
}

uint8_t is31fl3731_frame_shown(const chip_t *chip) {
    return is31fl3731_mode(chip) == MODE_AUDIO_PLAY ? chip->is31fl3731.audio.frame
                                                    : chip->is31fl3731.player.frame;
}

uint8_t is31fl3731_fade_level(const chip_t *chip) {
    const player_t *player = &chip->is31fl3731.player;
    const bool fades = player->stage == STAGE_FIT || player->stage == STAGE_FOT;
    const uint32_t length = fades ? is31fl3731_stage_ticks(chip, player->stage) : 0;
    if (length == 0) {
        return player->stage == STAGE_ET ? 0 : FULL_LEVEL;
    }
    const unsigned step = player->elapsed * RAMP_STEPS / length;
    return ramp_level(player->stage == STAGE_FIT ? step : RAMP_STEPS - 1 - step);
}

// Each blink period begins with its lit half. A period of 0 means no blinking [blink].
uint32_t is31fl3731_blink_ticks(const chip_t *chip) {
    return is31fl3731_bit(chip, FN_DISPLAY_OPTION, OPTION_BE)
               ? whole_slots(BLINK_US) * field(chip, FN_DISPLAY_OPTION, 0)
               : 0;
}

bool is31fl3731_blink_dark(const chip_t *chip) {
    const uint32_t period = is31fl3731_blink_ticks(chip);
    return period != 0 && chip->is31fl3731.blink_ticks >= period / 2;
}
