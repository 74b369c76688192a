// Every part that is simulated.
#include "model/part.h"

extern const part_t IS31FL3733, IS31FL3733B, IS31FL3736, IS31FL3736B, IS31FL3737, IS31FL3737B;
extern const part_t IS31FL3731;

const part_t *const PARTS[PART_COUNT] = {
    [PART_3733] = &IS31FL3733,   [PART_3733B] = &IS31FL3733B, [PART_3736] = &IS31FL3736,
    [PART_3736B] = &IS31FL3736B, [PART_3737] = &IS31FL3737,   [PART_3737B] = &IS31FL3737B,
    [PART_3731] = &IS31FL3731,
};
