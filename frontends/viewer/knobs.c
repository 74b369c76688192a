// Handles clicks in the Effects panel. A "knob" there is one setting of an effect, such as a
// breath's rise time, which the user can step up or down.
#include "frontends/viewer/viewer.h"
#include "sim/driver/family_driver.h"
#include "sim/light/effects.h"

static const chip_t *chosen_chip(const viewer_t *viewer) {
    return &viewer_sim(viewer)->devices[viewer->chip].chip;
}

static bool has_ended(const chip_t *chip, const knob_t *knob) {
    effects_t effects;
    effects_of_chip(chip, &effects);
    return knob->breath < effects.curve_count ? effects.curves[knob->breath].ended
                                              : !chip_is_animated(chip);
}

// If the effect has already finished, the user would not see the change. In that case, unless it is
// paused, the window seeks back to the last transfer, which normally started the effect.
void viewer_turn_knob(viewer_t *viewer, size_t index, bool upwards) {
    const chip_t *chip = chosen_chip(viewer);
    if (index >= family_driver(chip)->knob_count) {
        return;
    }
    const knob_t *knob = &family_driver(chip)->knobs[index];
    tuning_t tuning = viewer->playhead->tuning;
    tuning.is_tuned = true;
    knob_set(&tuning.chips[viewer->chip], chip, knob, knob_next_code(chip, knob, upwards));
    playhead_tune(viewer->playhead, &tuning);
    if (!viewer->paused && has_ended(chosen_chip(viewer), knob)) {
        viewer_seek(viewer, viewer->playhead->traffic.stop_ns[0]);
    }
    viewer->has_copied = false;
}

void viewer_reset_knobs(viewer_t *viewer) {
    playhead_tune(viewer->playhead, &(tuning_t){0});
    viewer->has_copied = false;
}

void viewer_copy_knobs(viewer_t *viewer) {
    tuning_describe(chosen_chip(viewer), viewer->clipboard, sizeof viewer->clipboard);
    viewer->has_copied = true;
}
