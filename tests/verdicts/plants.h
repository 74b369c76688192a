// The mistakes that the generator can plant, each with what the diagnosis must say of it.
#ifndef TESTS_VERDICTS_PLANTS_H
#define TESTS_VERDICTS_PLANTS_H

#include "tests/support/replay.h"
#include "tests/verdicts/generator.h"

#define ON(kind) (1U << (kind))
#define LOCKED (ON(CHIP_3733) | ON(CHIP_3741A))
#define MASKED (ON(CHIP_3733) | ON(CHIP_3731) | ON(CHIP_SNLED))
#define PAGED (ON(CHIP_3733) | ON(CHIP_SNLED))
#define ALL (MASKED | ON(CHIP_3741A))

// What `why` must make of an LED.
typedef enum {
    STAYS_LIT, // the mistake does not darken it
    BY_GATE,   // it is dark, and `why` gives the gate that the finding names, and a cure
    BY_CAUSE,  // it is dark, and `why` gives the finding as the cause, and a cure
    NO_CURE,   // likewise, but no write would help
    UNJUDGED   // the mistake may or may not reach it
} verdict_t;

typedef struct {
    mistake_t mistake;
    unsigned kinds;
    const char *rule;
    verdict_t verdict;
    const char *words; // in the finding, and with BY_GATE in `why` too
} plant_t;

extern const plant_t PLANTS[];
extern const size_t PLANT_COUNT;

// Leaves out the styles in which the mistake cannot be made, or would be another one.
void make_room_for(mistake_t mistake, show_t *show, style_t *style);

// IS31SIM_ROUNDS multiplies the usual number of cases.
unsigned rounds(unsigned usual);

// Empty if there is no such text.
const char *text_at(const cJSON *root, const char *path);

// Fails the test with the output of a command, and keeps a.trace and b.trace in the build folder.
void require(bool holds, const char *what, unsigned round, const char *command);

#endif
