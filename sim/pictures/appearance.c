#include "sim/pictures/appearance.h"

#include <math.h>
#include <string.h>

#include "sim/light/look.h"

// Currents that differ by less than this share are the same.
#define TOLERANCE 1e-4F

void appearance_of(const sim_t *sim, const settled_t *settled, appearance_t *appearance) {
    const chip_t *chip = &sim->devices[settled->chip].chip;
    memset(appearance, 0, sizeof *appearance);
    appearance->settled = *settled;
    if (!chip_awake(chip) || !sim_has_clock(sim, settled->chip)) {
        return;
    }
    programme_t programme;
    programme_of(chip, &programme);
    bool has_light = false;
    for (unsigned frame = 0; frame < programme.count; frame++) {
        picture_t *picture = &programme.pictures[frame];
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            if (picture->duty[led] > 0 &&
                picture_is_random_at(sim, (led_ref_t){(uint8_t)settled->chip, (uint16_t)led},
                                     picture->page)) {
                picture->duty[led] = 0;
            }
        }
        light_t light;
        look_picture(sim, settled->chip, picture, &light);
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            if (light.duty[led] > 0) {
                appearance->frames[frame][led] = (led_look_t){
                    light.duty[led], programme.effect_of[frame][led], (float)light.current_ma[led]};
                has_light = true;
            }
        }
    }
    if (has_light) {
        appearance->frame_count = programme.count;
        memcpy(appearance->effects, programme.effects, sizeof programme.effects);
        memcpy(appearance->playback, programme.playback, sizeof programme.playback);
    }
}

static bool is_near(float a, float b) {
    return fabsf(a - b) <= TOLERANCE * fmaxf(a, b);
}

static bool same_effect(const appearance_t *a, const appearance_t *b, unsigned frame,
                        unsigned led) {
    const unsigned first = a->frames[frame][led].effect;
    const unsigned second = b->frames[frame][led].effect;
    return first + second == 0 || strcmp(a->effects[first], b->effects[second]) == 0;
}

bool same_led(const appearance_t *a, const appearance_t *b, unsigned frame, unsigned led) {
    const led_look_t first = a->frames[frame][led];
    const led_look_t second = b->frames[frame][led];
    return first.duty == second.duty && is_near(first.current_ma, second.current_ma) &&
           same_effect(a, b, frame, led);
}

bool same_appearance(const appearance_t *a, const appearance_t *b) {
    bool same = a->frame_count == b->frame_count && strcmp(a->playback, b->playback) == 0;
    for (unsigned place = 0; same && place < a->frame_count * MAX_LEDS; place++) {
        same = same_led(a, b, place / MAX_LEDS, place % MAX_LEDS);
    }
    return same;
}

// The current for each step of duty may change apart from the duty, through a global setting.
static bool could_have_current(led_look_t step, led_look_t end) {
    return end.duty == 0 ||
           is_near(step.current_ma / (float)step.duty, end.current_ma / (float)end.duty);
}

// Effects are set up one register at a time, so on the way they may be anything.
bool lies_between(const appearance_t *step, const appearance_t *from, const appearance_t *to) {
    const bool sets_up_playback =
        strcmp(from->playback, to->playback) != 0 || strcmp(step->playback, to->playback) != 0;
    for (unsigned place = 0; !sets_up_playback && place < MAX_PICTURES * MAX_LEDS; place++) {
        const unsigned frame = place / MAX_LEDS;
        const unsigned led = place % MAX_LEDS;
        const led_look_t here = step->frames[frame][led];
        const led_look_t start = from->frames[frame][led];
        const led_look_t end = to->frames[frame][led];
        if (here.effect + end.effect == 0 && ((here.duty != start.duty && here.duty != end.duty) ||
                                              (here.duty > 0 && !could_have_current(here, start) &&
                                               !could_have_current(here, end)))) {
            return false;
        }
    }
    return true;
}
