// What the driver needs to know about a family of chips beyond its register table: recommended
// settings, frames, and how to set up the effects. A family that needs any of this defines a
// family_driver_t in its folder of sim/families/.
#ifndef SIM_DRIVER_FAMILY_DRIVER_H
#define SIM_DRIVER_FAMILY_DRIVER_H

#include "sim/driver/knobs.h"
#include "sim/family.h"

typedef struct composer composer_t;

typedef struct {
    register_bits_t bits;
    uint8_t value;
} register_setting_t;

// One family's additions to the generic driver. Members that do not apply are zero or null.
typedef struct family_driver {
    // Recommended settings that the set-up always makes, such as those that suppress ghosts.
    const register_setting_t *recommended;
    size_t recommended_count;

    // The register field that selects the displayed frame, on a chip that stores several frames.
    register_bits_t shown_frame;

    const knob_t *knobs;
    size_t knob_count;

    // Returns true if the knob (one setting of an effect, such as a fade time) makes any difference
    // with the chip's current settings. If this pointer is null, every knob always does.
    bool (*is_knob_in_use)(const chip_t *chip, const knob_t *knob);

    // Sends the extra writes, if the chip needs any, that make it start using the changed settings
    // of its effects.
    void (*apply_knobs)(driver_t *driver);

    unsigned breath_count; // How many breaths the chip can run at the same time.
    // True if each LED can be assigned to a breath. False if a breath fades the whole picture.
    bool breath_is_per_led;

    // Two hooks for `compose`. `plan_effects` runs before the set-up is sent. It sets the wanted
    // register values for the design's effects, or fails if the chip cannot play them. `start` runs
    // after the set-up. It wakes the chip and starts the effects.
    bool (*plan_effects)(composer_t *composer, size_t chip, problem_t *problem);
    void (*start)(composer_t *composer, size_t chip);
} family_driver_t;

static inline const family_driver_t *family_driver(const chip_t *chip) {
    static const family_driver_t TABLE_ONLY = {0};
    const family_driver_t *driver = chip_sim_family(chip)->driver;
    return driver != NULL ? driver : &TABLE_ONLY;
}

static inline unsigned family_frame_count(const family_driver_t *family) {
    return family->shown_frame.mask + 1U;
}

#endif
