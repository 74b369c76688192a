// The state that a chip of the 3733 family has besides its registers.
#ifndef MODEL_IS31FL3733_STATE_H
#define MODEL_IS31FL3733_STATE_H

#include "model/is31fl3733/breath.h"

enum { ABM_COUNT = 3 };

typedef struct {
    breath_t breath[ABM_COUNT];
    uint8_t level[ABM_COUNT]; // The brightness of each auto breath mode at the start of this scan.
    uint8_t detection_gcc;    // The global current at the moment when the last detection ended.
    uint32_t breath_ticks;    // The number of ticks since the auto breath modes last took a step.
    // The number of ticks until open/short detection ends, or 0 if none is running.
    uint32_t detection_ticks;
    // The number of ticks for which INTB has been low, up to the auto-clear time.
    uint32_t intb_low_ticks;
} is31fl3733_t;

#endif
