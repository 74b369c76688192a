// Drives an IS31FL3731 for `compose`: loads its eight frames, and sets up the movie, the fades and
// the blink that the chip plays by itself.
#include "base/arrays.h"
#include "model/is31fl3731/engine.h"
#include "sim/driver/composer.h"
#include "sim/driver/set_up.h"

enum { MAX_LOOPS = 7, HIGHEST_TIME_CODE = 7, HIGHEST_FRAME_TIME_CODE = 63 };

static const register_bits_t MODE = {FUNCTION_PAGE, FN_CONFIGURATION, 0x18};
// The field that holds the number of frames in the movie. The value 0 means all eight.
static const register_bits_t MOVIE_FRAMES = {FUNCTION_PAGE, FN_AUTO_PLAY_1, 0x07};
static const register_bits_t BLINK_ENABLE = {FUNCTION_PAGE, FN_DISPLAY_OPTION, OPTION_BE};

static const register_setting_t RECOMMENDED[] = {{{FUNCTION_PAGE, FN_GHOST, GHOST_GEN}, 1}};

enum { RISE, HOLD, FALL, OFF, LOOPS, FADES, BLINK };
static const knob_t KNOBS[] = {
    [RISE] = {KNOB_RISE, 0, FN_BREATH_1, "FIT", HIGHEST_TIME_CODE, 0},
    [HOLD] = {KNOB_HOLD, 0, FN_AUTO_PLAY_2, "FDT", HIGHEST_FRAME_TIME_CODE, 0},
    [FALL] = {KNOB_FALL, 0, FN_BREATH_1, "FOT", HIGHEST_TIME_CODE, 0},
    [OFF] = {KNOB_OFF, 0, FN_BREATH_2, "ET", HIGHEST_TIME_CODE, 0},
    [LOOPS] = {KNOB_LOOPS, 0, FN_AUTO_PLAY_1, "CNS", MAX_LOOPS, 0},
    [FADES] = {KNOB_FADES, 0, FN_BREATH_2, "B_EN", 1, 0},
    // The lowest code is 1, because code 0 turns the blink off.
    [BLINK] = {KNOB_BLINK, 0, FN_DISPLAY_OPTION, "BPT", HIGHEST_TIME_CODE, 1},
};

static bool is_knob_in_use(const chip_t *chip, const knob_t *knob) {
    switch (knob->kind) {
    case KNOB_HOLD:
    case KNOB_LOOPS:
        return is31fl3731_mode(chip) == MODE_AUTO_PLAY;
    case KNOB_BLINK:
        return chip_bits(chip, BLINK_ENABLE) != 0;
    case KNOB_FADES:
        return is31fl3731_mode(chip) != MODE_AUDIO_PLAY;
    default:
        return is31fl3731_bit(chip, FN_BREATH_2, BREATH_B_EN);
    }
}

// ---- Planning the effects, before anything is sent.

static size_t picture_count(const composer_t *composer) {
    return composer->animation->count > 0 ? composer->animation->count : 1;
}

// Returns the design's breath, or null if it has none. A 3731 can run only one.
static const breath_design_t *breath_of(const composer_t *composer) {
    return composer->design->breath_count > 0 ? &composer->design->breaths[0] : NULL;
}

// Returns true if the LEDs should stay lit after the last loop. Unless the user set end=, a single
// picture that breathes ends dark, as it does on the other chips, and an animation ends showing its
// last picture.
static bool ends_lit(const composer_t *composer) {
    const breath_design_t *breath = breath_of(composer);
    if (breath != NULL && breath->knobs[KNOB_END].is_given) {
        return breath->knobs[KNOB_END].value != 0;
    }
    return picture_count(composer) > 1;
}

static bool check_breath(const composer_t *composer, problem_t *problem) {
    const design_t *design = composer->design;
    const breath_design_t *breath = breath_of(composer);
    const bool is_movie = composer->result->playback == PLAYBACK_MOVIE;
    const char *obstacle = NULL;
    if (composer->result->playback == PLAYBACK_CHANGES ||
        composer->result->playback == PLAYBACK_STILL) {
        obstacle = "cannot fade in step with the other chips of this board; use leds= to choose "
                   "only LEDs of the other chips";
    } else if (breath->leds.is_given && composer->animation->count > 0) {
        obstacle = "always fades the whole picture, so remove leds= and colour=";
    } else if (breath->knobs[KNOB_BEGIN].value != KNOB_RISE) {
        obstacle = "always begins a breath with the rise, so remove begin=";
    } else if (breath->interrupt.is_given &&
               (!is_movie || breath->interrupt.value == INTERRUPT_NONE)) {
        obstacle = "always pulls INTB low for 7 ms at the end of a movie, and never at any other "
                   "time, so remove interrupt=";
    } else if (!is_movie && !ends_lit(composer)) {
        obstacle = "can end dark only when it plays the pictures as a movie, and these pictures "
                   "are sent one by one, so remove end=";
    } else if (breath->knobs[KNOB_HOLD].is_given && design->picture_ns.is_given) {
        obstacle = "has one setting for how long a picture is shown, so use only one of hold=, "
                   "--movie frame= and --fps";
    } else if (breath->knobs[KNOB_LOOPS].is_given && design->loops.is_given) {
        obstacle =
            "has only one loop counter, so put loops= in either --breathe or --movie, not in both";
    }
    return obstacle == NULL || problem_set(problem, "--breathe: the is31fl3731 %s", obstacle);
}

static void plan_fades(composer_t *composer, size_t chip) {
    const optional_t loops = breath_of(composer)->knobs[KNOB_LOOPS];
    composer_set_knob(composer, chip, &KNOBS[FADES], 1);
    composer->fade_ns = composer_set_phase(composer, chip, 0, KNOB_RISE);
    composer->fade_ns += composer_set_phase(composer, chip, 0, KNOB_FALL);
    composer->fade_ns += composer_set_phase(composer, chip, 0, KNOB_OFF);
    if (loops.is_given) {
        composer->result->loops = (unsigned)loops.value;
    }
}

static void plan_blink(composer_t *composer, size_t chip) {
    driver_t *driver = &composer->drivers[chip];
    const chip_config_t *config = &composer->board->chips[chip];
    const uint64_t asked_ns = composer->design->blink_period_ns.value;
    const uint64_t period_ns =
        composer_set_time(composer, chip, &KNOBS[BLINK], asked_ns, "blink period");
    driver_set(driver, BLINK_ENABLE, 1);
    for (unsigned frame = 0; frame < FRAME_COUNT; frame++) {
        for (unsigned output = 0; output < LED_COUNT; output++) {
            driver_set(driver, driver_led_bits(driver, frame, output, ROLE_BLINK),
                       composer->blinks[chip][led_of_output(config, output)]);
        }
    }
    if (composer->result->playback == PLAYBACK_STILL) {
        composer->result->length_ns = period_ns;
    }
}

static unsigned movie_frames(const composer_t *composer) {
    return (unsigned)picture_count(composer) * composer->frames_per_picture;
}

static bool plan_loops(composer_t *composer, size_t chip, problem_t *problem) {
    composition_t *result = composer->result;
    const breath_design_t *breath = breath_of(composer);
    if (result->loops > MAX_LOOPS) {
        if (composer->design->loops.is_given ||
            (breath != NULL && breath->knobs[KNOB_LOOPS].is_given)) {
            return problem_set(problem,
                               "the is31fl3731 can count only up to %d loops; use a smaller "
                               "number, or loops=0 to play endlessly",
                               MAX_LOOPS);
        }
        composer_note(composer,
                      "the GIF asks for %u loops, but the is31fl3731 can count only up to %d, so "
                      "the movie will play endlessly",
                      result->loops, MAX_LOOPS);
        result->loops = 0;
    }
    composer_set_knob(composer, chip, &KNOBS[LOOPS], result->loops);
    return true;
}

// Sets the movie's frame time to the supported value nearest to the one requested, and returns it.
static uint64_t plan_frame_time(composer_t *composer, size_t chip) {
    const unsigned repeats = composer->frames_per_picture;
    const uint64_t asked_ns = composer_picture_ns(composer, 0);
    const uint64_t frame_ns =
        composer_set_time(composer, chip, &KNOBS[HOLD], asked_ns / repeats, NULL);
    if (picture_count(composer) > 1 || asked_ns > 0) {
        composer_note_rounding(composer, chip,
                               breath_of(composer) != NULL ? "hold time" : "frame time", asked_ns,
                               repeats * frame_ns);
    }
    if (asked_ns > repeats * (frame_ns + FRAME_DELAY_US * NS_PER_US) &&
        breath_of(composer) == NULL) {
        composer_note(
            composer,
            "the pictures are shown for less time than requested: to show one for longer, the "
            "movie must repeat it in several frames, and the chip has only eight");
    }
    return frame_ns;
}

// Draws the movie's frames, and sets their number and timing. When a movie ends, the chip goes on
// showing the frame after the movie's last, so the final picture is drawn there too. A movie of
// eight frames leaves no spare frame for that. If it plays only once, it is set to seven frames, so
// that the chip stops on the eighth.
static bool plan_movie(composer_t *composer, size_t chip, problem_t *problem) {
    composition_t *result = composer->result;
    const unsigned repeats = composer->frames_per_picture;
    const uint64_t frame_ns = plan_frame_time(composer, chip);
    if (!plan_loops(composer, chip, problem)) {
        return false;
    }
    unsigned frames = movie_frames(composer);
    result->length_ns = frames * (frame_ns + composer->fade_ns);
    for (unsigned frame = 0; frame < frames; frame++) {
        composer_draw(composer, chip, frame / repeats, frame);
    }
    if (frames < FRAME_COUNT && ends_lit(composer)) {
        composer_draw(composer, chip, picture_count(composer) - 1, frames);
    } else if (frames == FRAME_COUNT && result->loops == 1 && ends_lit(composer)) {
        frames--;
    } else if (frames == FRAME_COUNT && result->loops > 0) {
        composer_note(composer, "the movie will end on its first picture instead of its last, "
                                "because it fills all eight of the chip's frames");
    }
    driver_set(&composer->drivers[chip], MOVIE_FRAMES, frames % FRAME_COUNT);
    return true;
}

static bool plan_effects(composer_t *composer, size_t chip, problem_t *problem) {
    const playback_t playback = composer->result->playback;
    const bool all_chips_fade =
        breath_of(composer) != NULL &&
        (playback == PLAYBACK_MOVIE || playback == PLAYBACK_DOUBLE_BUFFERED);
    if (all_chips_fade || composer_has_breathing_leds(composer, chip)) {
        if (!check_breath(composer, problem)) {
            return false;
        }
        plan_fades(composer, chip);
    }
    if (composer->design->blink_period_ns.is_given) {
        plan_blink(composer, chip);
    }
    return playback != PLAYBACK_MOVIE || plan_movie(composer, chip, problem);
}

// ---- Starting the effects, after the set-up has been sent.

// Loads the frames and starts the movie. Frame 0 is displayed during loading, so its on/off bits
// are left clear until the movie has begun. Otherwise a fade would start with a flash. The frame on
// which the movie would stop is loaded even for an endless movie, so that the loop count can be
// changed later.
static void start_movie(composer_t *composer, driver_t *driver) {
    const unsigned frames = (unsigned)min_u64(movie_frames(composer) + 1, FRAME_COUNT);
    for (unsigned frame = frames - 1; frame > 0; frame--) {
        driver_send_led_page(driver, (uint8_t)frame);
    }
    driver_send_block(driver, 0, ROLE_PWM);
    driver_send_block(driver, 0, ROLE_BLINK);
    driver_set(driver, MODE, MODE_AUTO_PLAY);
    driver_send_register(driver, MODE);
    driver_send_led_page(driver, 0);
}

static void start(composer_t *composer, size_t chip) {
    driver_t *driver = &composer->drivers[chip];
    driver_wake(driver);
    if (composer->result->playback == PLAYBACK_MOVIE) {
        start_movie(composer, driver);
        return;
    }
    const unsigned last_frame = frame_for_picture(composer, chip, picture_count(composer) - 1);
    for (unsigned frame = 0; frame <= last_frame; frame++) {
        driver_send_led_page(driver, (uint8_t)frame);
    }
}

const family_driver_t IS31FL3731_DRIVER = {
    .recommended = RECOMMENDED,
    .recommended_count = COUNT_OF(RECOMMENDED),
    .shown_frame = {FUNCTION_PAGE, FN_PICTURE, FRAME_COUNT - 1},
    .knobs = KNOBS,
    .knob_count = COUNT_OF(KNOBS),
    .is_knob_in_use = is_knob_in_use,
    .breath_count = 1,
    .plan_effects = plan_effects,
    .start = start};
