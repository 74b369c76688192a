#include "sim/pictures/appearance.h"

#include <math.h>
#include <string.h>

#include "sim/light/look.h"

// Strengths that differ by less than this share are the same.
#define TOLERANCE 1e-4F

void appearance_clear(appearance_t *appearance) {
    memset(appearance, 0, offsetof(appearance_t, frames));
}

float strength_by_settings(const appearance_t *appearance, led_look_t led) {
    return (float)(led.duty * appearance->gain * led.scaling) / (float)appearance->scanned_rows;
}

// An LED that two matrices drive in parallel has the longer of its two pulses as its duty. Its
// scaling then tells how much the shorter one adds.
static uint8_t scaling_of(const chip_config_t *config, const drive_t *drive, unsigned led,
                          unsigned duty) {
    if (config->parallel && duty > 0) {
        const unsigned both = drive->duty[led] + drive->duty[twin_of(config, led)];
        return (uint8_t)(both * UINT8_MAX / (2 * duty));
    }
    return drive->scaled ? drive->scaling[led] : UINT8_MAX;
}

static void darken_random_leds(const sim_t *sim, size_t chip, picture_t *picture) {
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        if (picture->duty[led] > 0 &&
            picture_is_random_at(sim, (led_ref_t){(uint8_t)chip, (uint16_t)led}, picture->page)) {
            picture->duty[led] = 0;
        }
    }
}

// Returns whether any LED of the frame is lit.
static bool add_frame(const sim_t *sim, programme_t *programme, unsigned frame, measure_t measure,
                      appearance_t *appearance) {
    const size_t chip = appearance->settled.chip;
    const chip_config_t *config = &sim->board->chips[chip];
    picture_t *picture = &programme->pictures[frame];
    darken_random_leds(sim, chip, picture);
    drive_t drive;
    light_t light;
    look_picture_drive(sim, chip, picture, &drive);
    physics_currents(config, &drive, &light);
    appearance->gain = picture->gain;
    appearance->scanned_rows = drive.slots;
    appearance->pages[frame] = picture->page;
    bool has_light = false;
    for (unsigned led = 0; led < MAX_LEDS; led++) {
        led_look_t look = {.duty = light.duty[led],
                           .scaling = scaling_of(config, &drive, led, light.duty[led])};
        if (look.duty > 0) {
            look.effect = programme->effect_of[frame][led];
            look.strength = measure == MEASURE_CURRENT ? (float)light.current_ma[led]
                                                       : strength_by_settings(appearance, look);
            has_light = true;
        }
        appearance->frames[frame][led] = look;
    }
    return has_light;
}

void appearance_of(const sim_t *sim, const settled_t *settled, measure_t measure,
                   appearance_t *appearance) {
    const chip_t *chip = &sim->devices[settled->chip].chip;
    appearance_clear(appearance);
    appearance->address = chip->address;
    appearance->part = chip_part(chip);
    appearance->settled = *settled;
    if (!chip_awake(chip) || !sim_has_clock(sim, settled->chip)) {
        return;
    }
    programme_t programme;
    programme_of(chip, &programme);
    bool has_light = false;
    for (unsigned frame = 0; frame < programme.count; frame++) {
        has_light = add_frame(sim, &programme, frame, measure, appearance) || has_light;
    }
    if (has_light) {
        appearance->frame_count = programme.count;
        memcpy(appearance->effects, programme.effects, sizeof programme.effects);
        memcpy(appearance->playback, programme.playback, sizeof programme.playback);
    }
}

// ---- The digest.

static uint64_t stir(uint64_t sum, uint64_t value) {
    sum = (sum ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    return sum ^ sum >> 29;
}

static uint64_t stir_text(uint64_t sum, const char *text) {
    for (; *text != '\0'; text++) {
        sum = stir(sum, (uint8_t)*text);
    }
    return sum;
}

uint64_t appearance_digest(const appearance_t *appearance) {
    if (appearance->only_digest != 0) {
        return appearance->only_digest;
    }
    uint64_t effects[MAX_EFFECTS];
    for (size_t effect = 0; effect < MAX_EFFECTS; effect++) {
        effects[effect] = stir_text(0, appearance->effects[effect]);
    }
    uint64_t sum = stir_text(stir(1, appearance->frame_count), appearance->playback);
    for (unsigned frame = 0; frame < appearance->frame_count; frame++) {
        sum = stir(sum, appearance->scanned_rows);
        for (unsigned led = 0; led < MAX_LEDS; led++) {
            const led_look_t look = appearance->frames[frame][led];
            if (look.duty > 0) {
                const uint64_t current = (uint64_t)appearance->gain * look.scaling;
                sum = stir(sum, (current << 24 | led << 8 | look.duty) ^ effects[look.effect]);
            }
        }
    }
    return sum >> 16 != 0 ? sum >> 16 : 1;
}

// ---- Comparing.

static bool is_near(float a, float b) {
    return fabsf(a - b) <= TOLERANCE * fmaxf(a, b);
}

bool same_led(const appearance_t *a, const appearance_t *b, unsigned frame, unsigned led) {
    const led_look_t first = look_at(a, frame, led);
    const led_look_t second = look_at(b, frame, led);
    return first.duty == second.duty &&
           (first.strength == second.strength || is_near(first.strength, second.strength)) &&
           (first.effect + second.effect == 0 ||
            strcmp(a->effects[first.effect], b->effects[second.effect]) == 0);
}

bool same_appearance(const appearance_t *a, const appearance_t *b) {
    if (a->only_digest != 0 || b->only_digest != 0) {
        return appearance_digest(a) == appearance_digest(b);
    }
    bool same = a->frame_count == b->frame_count && strcmp(a->playback, b->playback) == 0;
    for (unsigned frame = 0; same && frame < a->frame_count; frame++) {
        for (unsigned led = 0; same && led < MAX_LEDS; led++) {
            same = same_led(a, b, frame, led);
        }
    }
    return same;
}

// The settings that scale an LED's current may change apart from its duty. They are compared rather
// than the current itself, which also depends on how many other LEDs are lit.
static bool could_have_settings(const appearance_t *step, const appearance_t *end, unsigned frame,
                                unsigned led) {
    led_look_t here = look_at(step, frame, led);
    const led_look_t there = look_at(end, frame, led);
    if (there.duty == 0) {
        return true;
    }
    here.duty = there.duty;
    return is_near(strength_by_settings(step, here), strength_by_settings(end, there));
}

// Effects are set up one register at a time, so on the way they may be anything.
bool lies_between(const appearance_t *step, const appearance_t *from, const appearance_t *to) {
    if (step->only_digest != 0 || from->only_digest != 0 || to->only_digest != 0) {
        return false;
    }
    const bool sets_up_playback =
        strcmp(from->playback, to->playback) != 0 || strcmp(step->playback, to->playback) != 0;
    for (unsigned place = 0; !sets_up_playback && place < MAX_PICTURES * MAX_LEDS; place++) {
        const unsigned frame = place / MAX_LEDS;
        const unsigned led = place % MAX_LEDS;
        const led_look_t here = look_at(step, frame, led);
        const led_look_t start = look_at(from, frame, led);
        const led_look_t end = look_at(to, frame, led);
        const bool has_either_duty = here.duty == start.duty || here.duty == end.duty;
        const bool has_either_setting = here.duty == 0 ||
                                        could_have_settings(step, from, frame, led) ||
                                        could_have_settings(step, to, frame, led);
        if (here.effect + end.effect == 0 && !(has_either_duty && has_either_setting)) {
            return false;
        }
    }
    return true;
}
