// What a 3741A holds besides its registers.
#ifndef MODEL_IS31FL3741A_STATE_H
#define MODEL_IS31FL3741A_STATE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t detection_ticks; // until open/short detection is done; 0: idle
    uint32_t intb_low_ticks;  // counts up to the auto-clear time
    bool detects_shorts;      // the test that was started last; else it is for opens
    uint8_t detection_gcc;    // as the last detection ended
} is31fl3741a_t;

#endif
