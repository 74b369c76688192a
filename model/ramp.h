// The curve of every fade: 128 steps from dark to full. The vendor publishes none [gamma].
#ifndef MODEL_RAMP_H
#define MODEL_RAMP_H

#include <stdint.h>

enum { RAMP_STEPS = 128, FULL_LEVEL = 255 };

uint8_t ramp_level(unsigned step);

#endif
