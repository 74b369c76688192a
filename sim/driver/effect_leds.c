// Decides, for `compose`, which LEDs breathe and which LEDs blink. It reports an error if an effect
// is requested on a chip that does not have it.
#include <string.h>

#include "sim/driver/composer.h"

// Finds the LEDs for an effect that does not name any. With no pictures, these are all the LEDs.
// With pictures, they are only the LEDs that are lit in some picture, because a breath would take
// even a dark LED to full brightness.
static void find_default_leds(const composer_t *composer, led_set_t *leds) {
    const board_t *board = composer->board;
    const animation_t *animation = composer->animation;
    memset(leds, 0, sizeof *leds);
    for (size_t pixel = 0; pixel < board->pixel_count; pixel++) {
        for (size_t channel = 0; channel < board->pixels[pixel].channel_count; channel++) {
            bool is_taken = animation->count == 0;
            for (size_t picture = 0; picture < animation->count && !is_taken; picture++) {
                is_taken = animation_duty(animation, picture, pixel, channel) > 0;
            }
            const led_ref_t led = board->pixels[pixel].channels[channel];
            leds->has[led.chip][led.led] = is_taken;
        }
    }
}

static bool has_any(const led_set_t *leds, size_t chip) {
    return memchr(leds->has[chip], true, sizeof leds->has[chip]) != NULL;
}

static bool check_breath(const composer_t *composer, size_t chip, problem_t *problem) {
    const chip_t *wanted = &composer->drivers[chip].wanted;
    const unsigned most = family_driver(wanted)->breath_count;
    if (most == 0) {
        return problem_set(problem,
                           "the %s cannot breathe by itself, so --breathe cannot be used with it; "
                           "draw the fade in a GIF or a series of PNGs instead",
                           chip_part(wanted)->name);
    }
    return composer->design->breath_count <= most ||
           problem_set(problem,
                       "the %s can run only %s at a time, but --breathe was used %zu times",
                       chip_part(wanted)->name, phrase_count(most, "breath").text,
                       composer->design->breath_count);
}

static bool assign_breath(composer_t *composer, size_t breath, const led_set_t *leds,
                          problem_t *problem) {
    for (size_t chip = 0; chip < composer->board->chip_count; chip++) {
        if (has_any(leds, chip) && !check_breath(composer, chip, problem)) {
            return false;
        }
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            if (leds->has[chip][led]) {
                composer->breath_of[chip][led] = (int8_t)breath;
            }
        }
    }
    return true;
}

// Assigns LEDs to every breath. Breaths that name their LEDs are assigned last, so that they take
// those LEDs away from a breath that names none.
static bool assign_breaths(composer_t *composer, const led_set_t *defaults, problem_t *problem) {
    const design_t *design = composer->design;
    for (size_t breath = 0; breath < design->breath_count; breath++) {
        if (!design->breaths[breath].leds.is_given &&
            !assign_breath(composer, breath, defaults, problem)) {
            return false;
        }
    }
    for (size_t breath = 0; breath < design->breath_count; breath++) {
        const led_set_t *leds = &design->breaths[breath].leds;
        if (leds->is_given && !assign_breath(composer, breath, leds, problem)) {
            return false;
        }
    }
    for (size_t breath = 0; breath < design->breath_count; breath++) {
        if (memchr(composer->breath_of, (int)breath, sizeof composer->breath_of) == NULL) {
            composer_note(composer,
                          "--breathe option number %zu has no effect, because no LED is left for "
                          "it; add leds= to each --breathe to give it LEDs of its own",
                          breath + 1);
        }
    }
    return true;
}

static bool assign_blink(composer_t *composer, const led_set_t *lit, problem_t *problem) {
    const led_set_t *leds = composer->design->blinking.is_given ? &composer->design->blinking : lit;
    for (size_t chip = 0; chip < composer->board->chip_count; chip++) {
        const chip_t *wanted = &composer->drivers[chip].wanted;
        if (has_any(leds, chip) && knob_find(wanted, KNOB_BLINK, 0) == NULL) {
            return problem_set(problem,
                               "the %s cannot blink by itself, so --blink cannot be used with it; "
                               "draw the blinking in a GIF or a series of PNGs instead",
                               chip_part(wanted)->name);
        }
    }
    memcpy(composer->blinks, leds->has, sizeof composer->blinks);
    bool is_any_lit = false;
    for (size_t chip = 0; chip < composer->board->chip_count; chip++) {
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            is_any_lit = is_any_lit || (leds->has[chip][led] && lit->has[chip][led]);
        }
    }
    if (!is_any_lit) {
        composer_note(
            composer,
            "nothing will blink, because the LEDs chosen for --blink are dark in every picture");
    }
    return true;
}

bool choose_effect_leds(composer_t *composer, problem_t *problem) {
    const design_t *design = composer->design;
    led_set_t defaults;
    find_default_leds(composer, &defaults);
    memset(composer->breath_of, NO_BREATH, sizeof composer->breath_of);
    return assign_breaths(composer, &defaults, problem) &&
           (!design->blink_period_ns.is_given || assign_blink(composer, &defaults, problem));
}
