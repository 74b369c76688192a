// The table of mistakes that the generator can plant in its firmware, each with the finding that it
// must produce. This file also has the helpers that the generated tests share.
#ifndef TESTS_SIM_DIAGNOSIS_PLANTS_H
#define TESTS_SIM_DIAGNOSIS_PLANTS_H

#include "tests/sim/diagnosis/generator.h"
#include "tests/support/replay.h"

#define ON(kind) (1U << (kind))
#define LOCKED (ON(CHIP_3733) | ON(CHIP_3741A))
#define MASKED (ON(CHIP_3733) | ON(CHIP_3731) | ON(CHIP_SNLED))
#define PAGED (ON(CHIP_3733) | ON(CHIP_SNLED))
#define ALL (MASKED | ON(CHIP_3741A))

// What `why` must report for the LED that the test asks about. A "gate" is one condition that an
// LED needs in order to light, such as its on/off bit. A "cure" is the writes that would light it.
typedef enum {
    STAYS_LIT, // the LED is lit in spite of the mistake
    BY_GATE,   // the LED is dark; `why` reports the same gate as the finding, and offers a cure
    BY_CAUSE,  // the LED is dark; `why` reports the finding as the cause, and offers a cure
    NO_CURE,   // the LED is dark; `why` reports the finding as the cause, but has no cure
    UNJUDGED   // the mistake may or may not affect the LED, so `why` is not tested
} why_expectation_t;

typedef struct {
    mistake_t mistake;
    unsigned kinds;
    const char *rule;
    why_expectation_t verdict;
    // a pattern that the finding must contain; with BY_GATE, `why` must contain it too
    const char *words;
} plant_t;

extern const plant_t PLANTS[];
extern const size_t PLANT_COUNT;

// Adjusts the animation and the style so that the mistake can be made, and does not look like a
// different mistake.
void adapt_to_mistake(mistake_t mistake, show_t *show, style_t *style);

// Returns how many cases to run: `usual`, multiplied by the environment variable IS31SIM_ROUNDS if
// it is set.
unsigned rounds(unsigned usual);

// Does nothing if `holds` is true. Otherwise it copies a.trace and b.trace to the build folder, and
// fails the test with the output of the given is31sim command.
void require(bool holds, const char *what, unsigned round, const char *command);

#endif
