// What the simulator knows about a family of chips, beyond the model of its hardware
// (model/family.h): how to recognise its traffic, drive it, describe its effects and check its
// firmware. Each folder of families/ defines one sim_family_t, the family's descriptor, and
// families/list.c lists them. Other code reaches a family only through its descriptor.
#ifndef SIM_FAMILY_H
#define SIM_FAMILY_H

#include <stddef.h>

#include "base/arrays.h"
#include "model/chip.h"

// The folders that define these types use this header, so it cannot include theirs.
typedef struct activity activity_t;           // decode/activity.h
typedef struct checker checker_t;             // diagnosis/checker.h
typedef struct gate_walk gate_walk_t;         // diagnosis/gates/gate.h
typedef struct family_driver family_driver_t; // driver/family_driver.h
typedef struct driver_habits driver_habits_t; // guess/driver_habits.h
typedef struct effects effects_t;             // light/effects.h
typedef struct chip_content chip_content_t;   // pictures/chip_content.h

// The places among the shared checkers at which a family's own checkers run. They are marked in
// diagnosis/checkers/list.c, and decide the order of findings that are otherwise equal.
typedef enum {
    CHECKS_OF_DRAWING,  // whether the pictures are written to the right pages and frames
    CHECKS_OF_RESETS,   // whether the chip is reset in the right way
    CHECKS_OF_SETTINGS, // whether the chip's settings are valid, and have taken effect
    CHECKS_OF_LIGHT     // whether LEDs that are lit behave as the firmware expects
} checker_stage_t;

typedef struct {
    checker_stage_t stage;
    const checker_t *checker;
} family_checker_t;

// A family's descriptor. Only `model` and `habits` are required.
typedef struct {
    const family_t *model;
    const driver_habits_t *habits;
    const family_driver_t *driver;

    // The checkers that run only for this family's chips.
    const family_checker_t *checkers;
    size_t checker_count;

    // Adds the conditions for an LED to light (gates) that only this family has. They are listed
    // after the gates of the whole chip, and before those of the LED's own registers.
    void (*add_gates)(gate_walk_t *walk);
    const char *ghost_fix; // A sentence that tells the user how to switch de-ghosting on.

    // Describe the effects that the chip plays by itself, for the window. See effects_of_chip and
    // effect_of_led in light/effects.h.
    void (*effects)(const chip_t *chip, effects_t *effects);
    const char *(*effect_of_led)(const chip_t *chip, unsigned led);

    // Describes the state machines behind those effects. See decode/activity.h.
    unsigned (*activities)(const chip_t *chip, activity_t *activities);

    // For a family whose detection takes no time: tells whether this access has just run one.
    bool (*runs_detection)(const chip_t *chip, const access_t *access);

    // Describes those effects in words, for `diff` and snapshots. `content` already holds the
    // pictures from chip_pictures.
    void (*add_content)(const chip_t *chip, chip_content_t *content);
} sim_family_t;

#define CHECKERS_OF(array) .checkers = (array), .checker_count = COUNT_OF(array)

size_t sim_family_count(void);
const sim_family_t *sim_family_at(size_t index);

// Returns the descriptor of a part's family. Every family of the model has one.
const sim_family_t *sim_family_of(const part_t *part);

static inline const sim_family_t *chip_sim_family(const chip_t *chip) {
    return sim_family_of(chip_part(chip));
}

#endif
