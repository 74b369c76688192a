// The brightness curve that every fade and breath follows, in 128 steps from dark to full. The
// vendor does not publish the chips' real curve, so this one is based on the datasheet's gamma
// table [gamma].
#ifndef MODEL_RAMP_H
#define MODEL_RAMP_H

#include <stdint.h>

enum { RAMP_STEPS = 128, FULL_LEVEL = 255 };

uint8_t ramp_level(unsigned step);

#endif
