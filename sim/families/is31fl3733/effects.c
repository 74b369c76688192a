// Describes the curves of the 3733 family's three auto breath modes, for the window's Effects
// panel.
#include <stdio.h>

#include "base/phrase.h"
#include "model/is31fl3733/engine.h"
#include "sim/families/is31fl3733/descriptor.h"
#include "sim/light/effects.h"

const char *const IS31FL3733_ABM_NAMES[ABM_COUNT] = {"ABM-1", "ABM-2", "ABM-3"};

uint32_t is31fl3733_steps_before(const breath_t *breath, breath_phase_t end) {
    uint32_t steps = 0;
    for (breath_phase_t phase = PHASE_T1; phase < end; phase++) {
        steps += breath->settings.units[phase] * breath->unit_steps;
    }
    return steps;
}

static uint8_t level_in_loop(breath_t breath, uint32_t step) {
    for (breath.phase = PHASE_T1; step >= is31fl3733_steps_before(&breath, breath.phase + 1);) {
        breath.phase++;
    }
    breath.elapsed = step - is31fl3733_steps_before(&breath, breath.phase);
    return breath_level(&breath);
}

static void describe_abm(const chip_t *chip, int abm, curve_t *curve) {
    const breath_t *breath = &chip->is31fl3733.breath[abm];
    const uint64_t loop = is31fl3733_steps_before(breath, PHASE_ENDED);
    curve->name = IS31FL3733_ABM_NAMES[abm];
    curve->enabled = is31fl3733_config(chip, CONFIG_B_EN);
    curve->ended = breath->phase == PHASE_ENDED;
    curve->level = breath_level(breath);
    curve->phase = breath->phase;
    curve->position =
        (is31fl3733_steps_before(breath, breath->phase) + breath->elapsed) / (double)loop;
    if (breath->settings.loops == 0) {
        snprintf(curve->loops, sizeof curve->loops, "looping endlessly");
    } else {
        snprintf(curve->loops, sizeof curve->loops, "%u of %s done", breath->loops_done,
                 phrase_count(breath->settings.loops, "loop").text);
    }
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        curve->led_count += (chip->registers[PAGE_ABM][led] & ABMS_MASK) == abm + 1;
    }
    for (unsigned point = 0; point < CURVE_POINTS; point++) {
        curve->levels[point] = level_in_loop(*breath, (uint32_t)(loop * point / CURVE_POINTS));
    }
}

void is31fl3733_effects(const chip_t *chip, effects_t *effects) {
    effects->curve_count = ABM_COUNT;
    for (int abm = 0; abm < ABM_COUNT; abm++) {
        describe_abm(chip, abm, &effects->curves[abm]);
    }
    if (!is31fl3733_config(chip, CONFIG_B_EN)) {
        snprintf(effects->details, sizeof effects->details,
                 "Auto breath is off, because the B_EN bit is 0.");
    }
}

const char *is31fl3733_effect_of_led(const chip_t *chip, unsigned led) {
    const int abm = is31fl3733_abm_of(chip, led);
    return abm >= 0 ? IS31FL3733_ABM_NAMES[abm] : NULL;
}
