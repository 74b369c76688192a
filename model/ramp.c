#include "model/ramp.h"

enum { TABLE_STEPS = 64 };

// The gamma curve from Table 22 of the 3733's datasheet, "64 Gamma Steps with 256 PWM Steps".
static const uint8_t GAMMA[TABLE_STEPS] = {
    0,   1,   2,   3,   4,   5,   6,   7,   8,   10,  12,  14,  16,  18,  20,  22,
    24,  26,  29,  32,  35,  38,  41,  44,  47,  50,  53,  57,  61,  65,  69,  73,
    77,  81,  85,  89,  94,  99,  104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
    158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255,
};

// Even steps use an entry of the gamma table. Odd steps lie half way between two entries.
uint8_t ramp_level(unsigned step) {
    const unsigned below = step / 2;
    const unsigned above = step == RAMP_STEPS - 1 ? below : (step + 1) / 2;
    return (uint8_t)((GAMMA[below] + GAMMA[above] + 1) / 2);
}
