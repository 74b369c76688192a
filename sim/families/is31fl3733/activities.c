// Describes the 3733 family's three auto breath modes as activities.
#include "model/is31fl3733/engine.h"
#include "sim/decode/activity.h"
#include "sim/families/is31fl3733/descriptor.h"

static bool drives_an_led(const chip_t *chip, int abm) {
    for (unsigned led = 0; led < LED_SLOTS; led++) {
        if (is31fl3733_abm_of(chip, led) == abm) {
            return true;
        }
    }
    return false;
}

// A breath takes one step in each scan, and the present step has already begun.
static uint64_t ticks_until_step(const chip_t *chip, uint64_t steps) {
    return steps == NEVER ? NEVER
                          : steps * scan_length(&chip->scan) - chip->is31fl3733.breath_ticks;
}

static void describe_times(const chip_t *chip, const breath_t *breath, activity_t *activity) {
    const uint32_t loop = is31fl3733_steps_before(breath, PHASE_ENDED);
    const uint32_t position = is31fl3733_steps_before(breath, breath->phase) + breath->elapsed;
    const uint32_t loop_end = is31fl3733_steps_before(breath, PHASE_T4); // the end of T3
    activity->to_next_phase =
        ticks_until_step(chip, is31fl3733_steps_before(breath, breath->phase + 1) - position);
    if (activity->loops == 0 || activity->loops_done < activity->loops) {
        activity->to_loop_end =
            ticks_until_step(chip, (position < loop_end ? 0 : loop) + loop_end - position);
    }
    activity->to_end = ticks_until_step(chip, breath_steps_left(breath));
    activity->loop_ticks = (uint64_t)loop * scan_length(&chip->scan);
    activity->phase_ticks = activity->loop_ticks / PHASE_ENDED;
}

// With B_EN set, all three modes run, and one that was never set up loops endlessly. Such a mode is
// called unused, so that its loops do not bury those of the modes that drive LEDs.
static activity_t describe_abm(const chip_t *chip, int abm) {
    static const char *const PHASES[] = {"T1 rise", "T2 hold", "T3 fall", "T4 off", "ended"};
    const breath_t *breath = &chip->is31fl3733.breath[abm];
    activity_t activity = idle_activity(IS31FL3733_ABM_NAMES[abm]);
    if (!is31fl3733_config(chip, CONFIG_B_EN)) {
        return activity;
    }
    if (breath->settings.loops == 0 && !drives_an_led(chip, abm)) {
        activity.phase = "unused";
        activity.phase_number = PHASE_ENDED;
        return activity;
    }
    activity.phase = PHASES[breath->phase];
    activity.phase_number = (uint8_t)breath->phase;
    activity.loops_done = breath->loops_done;
    activity.loops = breath->settings.loops;
    activity.has_ended = breath->phase == PHASE_ENDED;
    if (!activity.has_ended) {
        describe_times(chip, breath, &activity);
    }
    return activity;
}

unsigned is31fl3733_activities(const chip_t *chip, activity_t *activities) {
    for (int abm = 0; abm < ABM_COUNT; abm++) {
        activities[abm] = describe_abm(chip, abm);
    }
    return ABM_COUNT;
}
