// Describes in words the effects that an IS31FL3731 plays by itself: its movie, breath, blink and
// audio modes. Snapshot files store these words, so they must not change.
#include "base/arrays.h"
#include "base/phrase.h"
#include "model/is31fl3731/engine.h"
#include "sim/families/is31fl3731/descriptor.h"
#include "sim/pictures/chip_content.h"

void is31fl3731_describe_breath(const chip_t *chip, char *text, size_t size) {
    static const struct {
        stage_t stage;
        const char *name;
    } STAGES[] = {{STAGE_FOT, "fade out"}, {STAGE_ET, "pause"}, {STAGE_FIT, "fade in"}};
    for (size_t i = 0; i < COUNT_OF(STAGES); i++) {
        text_append(text, size, "%s%s %s", i > 0 ? ", " : "", STAGES[i].name,
                    phrase_duration((uint64_t)is31fl3731_stage_ticks(chip, STAGES[i].stage) *
                                    T_SCAN_NS / PWM_TICKS)
                        .text);
    }
}

// Lists the chip's frames in the order in which it plays them. In picture mode, only the selected
// frame is listed, even while the chip is still fading from the previous one.
static void order_frames(const chip_t *chip, chip_content_t *content) {
    const uint8_t *function = chip->registers[FUNCTION_PAGE];
    if (is31fl3731_mode(chip) == MODE_AUDIO_PLAY) {
        return;
    }
    const bool is_still = is31fl3731_mode(chip) == MODE_PICTURE;
    content->count = is_still ? 1 : content->count;
    for (unsigned i = 0; i < content->count; i++) {
        is31fl3731_frame_picture(
            chip, (function[is_still ? FN_PICTURE : FN_CONFIGURATION] + i) % FRAME_COUNT,
            &content->pictures[i]);
    }
}

static void describe_playback(const chip_t *chip, chip_content_t *content) {
    const uint8_t *function = chip->registers[FUNCTION_PAGE];
    const unsigned loops = is31fl3731_movie_loops(chip);
    if (is31fl3731_mode(chip) == MODE_AUTO_PLAY) {
        APPEND(content->playback, "play %s of %s each, %s",
               phrase_count(is31fl3731_movie_frames(chip), "frame").text,
               phrase_duration((uint64_t)is31fl3731_stage_ticks(chip, STAGE_FDT) * T_SCAN_NS /
                               PWM_TICKS)
                   .text,
               loops == 0 ? "endlessly" : phrase_count(loops, "time").text);
    } else if (is31fl3731_mode(chip) == MODE_AUDIO_PLAY) {
        APPEND(content->playback, "choose frames by the sound (AGC %02Xh, rate %02Xh)",
               function[FN_AGC], function[FN_ADC_RATE]);
    }
    if (is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN)) {
        APPEND(content->playback,
               "%sbreathe between frames: ", content->playback[0] != '\0' ? "; " : "");
        is31fl3731_describe_breath(chip, content->playback, sizeof content->playback);
    }
    if (is31fl3731_bit(chip, FN_AUDIO_SYNC, AUDIO_AE)) {
        APPEND(content->playback, "%sfollow the sound in brightness (AGC %02Xh)",
               content->playback[0] != '\0' ? "; " : "", function[FN_AGC]);
    }
}

void is31fl3731_add_content(const chip_t *chip, chip_content_t *content) {
    enum { BLINKING = 1 };
    const uint32_t blink_ticks = is31fl3731_blink_ticks(chip);
    order_frames(chip, content);
    describe_playback(chip, content);
    content->blinks = blink_ticks != 0;
    for (unsigned i = 0; content->blinks && i < content->count; i++) {
        const picture_t *picture = &content->pictures[i];
        for (unsigned led = 0; led < LED_COUNT; led++) {
            content->effect_of[i][led] =
                picture->duty[led] > 0 && led_bit(&chip->registers[picture->page][FRAME_BLINK], led)
                    ? BLINKING
                    : 0;
        }
    }
    if (content->blinks) {
        APPEND(content->effects[BLINKING], "blinking, with a period of %s",
               phrase_duration((uint64_t)blink_ticks * T_SCAN_NS / PWM_TICKS).text);
    }
}
