// What a chip that is awake shows with no more input: its pictures in their order, and the effects
// that it plays on them. It does not depend on how far those effects have come.
#ifndef SIM_PICTURES_PROGRAMME_H
#define SIM_PICTURES_PROGRAMME_H

#include "model/chip.h"

enum { MAX_EFFECTS = 4, EFFECT_WORDS = 160 };

// Effects are put into words, with their times. Two are the same if their words are. Snapshot files
// store these words, so a change to them needs a new version of that format.
typedef struct {
    unsigned count;
    picture_t pictures[MAX_PICTURES];
    bool blinks;                               // the blink bits are in use
    uint8_t effect_of[MAX_PICTURES][MAX_LEDS]; // an index into `effects`; the first is no effect
    char effects[MAX_EFFECTS][EFFECT_WORDS];
    char playback[EFFECT_WORDS]; // what is done to whole pictures; empty if nothing is
} programme_t;

void programme_of(const chip_t *chip, programme_t *programme);

#endif
