// Describes a chip's built-in effects in a form that the window can draw without knowing the chip's
// family. An effect is either a brightness curve, as for auto breath, or a set of frames, as for a
// movie.
#ifndef SIM_LIGHT_EFFECTS_H
#define SIM_LIGHT_EFFECTS_H

#include "model/chip.h"

enum { MAX_CURVES = 3, CURVE_POINTS = 512, EFFECT_TEXT_SIZE = 64 };

// The brightness curve of one loop of a breath, and how far the chip has got along it.
typedef struct {
    const char *name;
    char loops[EFFECT_TEXT_SIZE];
    unsigned led_count;
    bool enabled, ended;
    uint8_t level;   // The brightness at this moment, from 0 to 255.
    double position; // The progress through the loop, from 0 to 1.
    uint8_t levels[CURVE_POINTS];
    unsigned phase; // 0 while rising, 1 while on, 2 while falling, 3 while off, and 4 once ended.
} curve_t;

// All the effects of one chip. The window leaves out any of the three texts that is empty.
typedef struct effects {
    char mode[EFFECT_TEXT_SIZE], state[EFFECT_TEXT_SIZE], details[EFFECT_TEXT_SIZE];
    unsigned curve_count, frame_count;
    curve_t curves[MAX_CURVES];
    picture_t frames[MAX_PICTURES]; // The stored frames, without blinking or fading.
    unsigned frame_shown;
    // The progress through the current stage, such as a fade-in, from 0 to 1.
    double frame_progress;
} effects_t;

void effects_of_chip(const chip_t *chip, effects_t *effects);

// Returns the name of the curve that an LED follows instead of its PWM register, such as "ABM-1",
// or null if it follows none.
const char *effect_of_led(const chip_t *chip, unsigned led);

#endif
