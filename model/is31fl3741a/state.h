// The state that a 3741A has besides its registers.
#ifndef MODEL_IS31FL3741A_STATE_H
#define MODEL_IS31FL3741A_STATE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    // The number of ticks until open/short detection ends, or 0 if none is running.
    uint32_t detection_ticks;
    // The number of ticks for which INTB has been low, up to the auto-clear time.
    uint32_t intb_low_ticks;
    // True if the latest detection looks for shorts, and false if it looks for opens.
    bool detects_shorts;
    uint8_t detection_gcc; // The global current at the moment when the last detection ended.
} is31fl3741a_t;

#endif
