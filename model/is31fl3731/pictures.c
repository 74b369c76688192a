// Works out which pictures a 3731 can show, from its registers and state, without running it.
#include <string.h>

#include "model/is31fl3731/engine.h"

static bool may_be_shown(const chip_t *chip, unsigned frame) {
    const uint8_t *function = chip->registers[FUNCTION_PAGE];
    const unsigned into_movie = (frame - function[FN_CONFIGURATION]) % FRAME_COUNT;
    // A movie that ends stays on the frame after its last one. For example, a movie of frames 0 to
    // 2 ends on frame 3.
    const bool stays_on_next_frame = is31fl3731_movie_loops(chip) != 0;
    switch (is31fl3731_mode(chip)) {
    case MODE_PICTURE:
        return frame == function[FN_PICTURE] % FRAME_COUNT ||
               frame == chip->is31fl3731.player.frame;
    case MODE_AUTO_PLAY:
        return into_movie < is31fl3731_movie_frames(chip) + stays_on_next_frame;
    default:
        return true;
    }
}

void is31fl3731_frame_picture(const chip_t *chip, unsigned frame, picture_t *picture) {
    const uint8_t pwm_frame = is31fl3731_pwm_frame(chip, frame);
    const uint8_t *on = &chip->registers[frame][FRAME_ON_OFF];
    const uint8_t *pwm = &chip->registers[pwm_frame][FRAME_PWM];
    memset(picture, 0, sizeof *picture);
    for (unsigned led = 0; led < LED_COUNT; led++) {
        picture->duty[led] = led_bit(on, led) ? pwm[led] : 0;
    }
    picture->gain = is31fl3731_audio_gain(chip, -LOUDEST_MV);
    picture->page = (uint8_t)frame;
    picture->duty_page = pwm_frame;
}

unsigned is31fl3731_pictures(const chip_t *chip, picture_t pictures[MAX_PICTURES]) {
    unsigned count = 0;
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        if (may_be_shown(chip, frame)) {
            is31fl3731_frame_picture(chip, frame, &pictures[count++]);
        }
    }
    return count;
}

uint8_t is31fl3731_page_in_use(const chip_t *chip, register_role_t role) {
    const uint8_t shown = is31fl3731_frame_shown(chip);
    return role == ROLE_PWM ? is31fl3731_pwm_frame(chip, shown) : shown;
}

bool is31fl3731_is_animated(const chip_t *chip) {
    return chip->is31fl3731.player.stage != STAGE_STEADY || is31fl3731_blink_ticks(chip) != 0;
}

unsigned is31fl3731_signals(const chip_t *chip, signal_t signals[MAX_SIGNALS]) {
    signals[0] = (signal_t){"FRAME", 3, is31fl3731_frame_shown(chip)};
    return 1;
}
