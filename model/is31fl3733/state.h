// What a 3733 holds besides its registers.
#ifndef MODEL_IS31FL3733_STATE_H
#define MODEL_IS31FL3733_STATE_H

#include "model/is31fl3733/breath.h"

enum { ABM_COUNT = 3 };

typedef struct {
    breath_t breath[ABM_COUNT];
    uint8_t level[ABM_COUNT]; // each machine's level as this scan began
    uint8_t detection_gcc;    // as the last detection ended
    uint32_t breath_ticks;    // towards the machines' next step
    uint32_t detection_ticks; // until open/short detection is done; 0: idle
    uint32_t intb_low_ticks;  // counts up to the auto-clear time
} is31fl3733_t;

#endif
