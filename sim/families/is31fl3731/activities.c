// Describes a 3731's activities: which frame it shows, its fades and its blinking.
#include "model/is31fl3731/engine.h"
#include "sim/decode/activity.h"
#include "sim/families/is31fl3731/descriptor.h"

enum { STAGES_PER_FRAME = STAGE_ET - STAGE_FIT + 1 };

// Returns the ticks until the stage `last` of the present frame has ended.
static uint64_t ticks_through(const chip_t *chip, stage_t last) {
    const player_t *player = &chip->is31fl3731.player;
    uint64_t ticks = 0;
    for (stage_t stage = player->stage; stage <= last; stage++) {
        ticks += is31fl3731_stage_ticks(chip, stage);
    }
    return ticks - player->elapsed;
}

static void describe_movie(const chip_t *chip, activity_t *movie) {
    const player_t *player = &chip->is31fl3731.player;
    const unsigned frames = is31fl3731_movie_frames(chip);
    movie->subject = "the movie";
    movie->loops = (uint16_t)is31fl3731_movie_loops(chip);
    movie->loops_done = player->loops_done;
    movie->has_ended = !player->playing;
    if (movie->has_ended) {
        return;
    }
    // Firmware can shorten a movie that is playing, so more may be done than is now asked for.
    const unsigned frames_after = frames - (unsigned)min_u64(player->frames_done + 1U, frames);
    const unsigned loops_after =
        movie->loops - (unsigned)min_u64(player->loops_done + 1U, movie->loops);
    movie->loop_ticks = player_loop_ticks(chip);
    movie->phase_ticks = movie->loop_ticks / frames;
    movie->to_next_phase = ticks_through(chip, STAGE_ET);
    movie->to_loop_end = movie->to_next_phase + frames_after * movie->phase_ticks;
    if (movie->loops != 0) {
        movie->to_end = movie->to_loop_end + loops_after * movie->loop_ticks;
    }
}

static activity_t describe_frame(const chip_t *chip) {
    static const char *const FRAMES[FRAME_COUNT] = {"frame 0", "frame 1", "frame 2", "frame 3",
                                                    "frame 4", "frame 5", "frame 6", "frame 7"};
    const stage_t stage = chip->is31fl3731.player.stage;
    activity_t frame = idle_activity("Frames");
    frame.phase_number = is31fl3731_frame_shown(chip);
    frame.phase = FRAMES[frame.phase_number];
    if (is31fl3731_mode(chip) == MODE_AUTO_PLAY) {
        describe_movie(chip, &frame);
    } else if (is31fl3731_mode(chip) == MODE_AUDIO_PLAY) {
        frame.phase_ticks = is31fl3731_adc_ticks(chip);
        frame.to_next_phase = frame.phase_ticks - chip->is31fl3731.audio.adc_ticks;
    } else if (stage == STAGE_FOT || stage == STAGE_ET) {
        frame.phase_ticks = NEVER;
        frame.to_next_phase = ticks_through(chip, STAGE_ET);
    }
    return frame;
}

static activity_t describe_fade(const chip_t *chip) {
    static const char *const STAGES[] = {"steady", "FIT fade in", "FDT show", "FOT fade out",
                                         "ET dark"};
    const player_t *player = &chip->is31fl3731.player;
    activity_t fade = idle_activity("Breath");
    if (!is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        return fade;
    }
    fade.phase = STAGES[player->stage];
    fade.phase_number = (uint8_t)((player->stage + STAGE_ET) % (STAGE_ET + 1));
    if (player->stage != STAGE_STEADY) {
        fade.to_next_phase = ticks_through(chip, player->stage);
        fade.phase_ticks = player->playing ? player_loop_ticks(chip) /
                                                 is31fl3731_movie_frames(chip) / STAGES_PER_FRAME
                                           : NEVER;
    }
    return fade;
}

static activity_t describe_blink(const chip_t *chip) {
    const uint32_t period = is31fl3731_blink_ticks(chip);
    activity_t blink = idle_activity("Blink");
    if (period != 0) {
        const bool is_dark = is31fl3731_blink_dark(chip);
        blink.phase = is_dark ? "dark" : "lit";
        blink.phase_number = is_dark ? 3 : 1;
        blink.phase_ticks = period / 2;
        blink.to_next_phase = (is_dark ? period : period / 2) - chip->is31fl3731.blink_ticks;
    }
    return blink;
}

unsigned is31fl3731_activities(const chip_t *chip, activity_t *activities) {
    activities[0] = describe_frame(chip);
    activities[1] = describe_fade(chip);
    activities[2] = describe_blink(chip);
    return MAX_ACTIVITIES;
}
