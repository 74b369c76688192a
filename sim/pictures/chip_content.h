// Describes everything that a running chip will show if it gets no more input: its pictures, in the
// order in which it plays them, and the effects that it applies to them. The description does not
// depend on how far those effects have progressed.
#ifndef SIM_PICTURES_CHIP_CONTENT_H
#define SIM_PICTURES_CHIP_CONTENT_H

#include "model/chip.h"

enum { MAX_EFFECTS = 4, EFFECT_WORDS = 160 };

// Each effect is described as text that includes its times, and two effects are equal if their
// texts are equal. Snapshot files store these texts, so rewording them requires a new version of
// the snapshot format.
typedef struct chip_content {
    unsigned count;
    picture_t pictures[MAX_PICTURES];
    bool blinks; // True if blinking is enabled, so that the LEDs' blink bits have an effect.
    // For each LED of each picture, an index into `effects`. Index 0 means no effect.
    uint8_t effect_of[MAX_PICTURES][MAX_LEDS];
    char effects[MAX_EFFECTS][EFFECT_WORDS];
    // Describes the effects that apply to whole pictures, such as a movie or a fade. It is empty if
    // there are none.
    char playback[EFFECT_WORDS];
} chip_content_t;

void chip_content_of(const chip_t *chip, chip_content_t *content);

#endif
