// Converts LED currents to the colours that are drawn on screen. Light is added up linearly, and is
// converted to sRGB only at the end.
#ifndef SIM_LIGHT_COLOUR_H
#define SIM_LIGHT_COLOUR_H

#include "sim/light/physics.h"

typedef struct {
    float r, g, b;
} rgb_t;

// Works out a board's white balance, so that it can be undone on screen. A red LED is brighter than
// a green or blue one at the same current, so a board's maker may give each colour's rows a
// different current. White then looks white on the real board, and it should look white on screen
// too. This sets `stops` to the exposure correction for each colour. If the rows' currents do not
// look like a white balance, it leaves `stops` unchanged.
void colour_balance(const chip_config_t *config, const drive_t *drive, float stops[COLOUR_COUNT]);

// Returns a pixel's linear colour. A value of 1 is about what an LED gives at full duty and full
// current, with an R_EXT of 20 kOhm. `stops` is the exposure, and each stop doubles the result.
rgb_t pixel_light(const board_t *board, const light_t *lights, const pixel_t *pixel, double stops);

// Tells whether ghosts could be visible at this exposure. Computing them takes milliseconds per
// chip, so callers skip them at lower exposures.
static inline bool ghosts_show(double stops) {
    return stops >= 4;
}

// Converts a linear light value to an 8-bit sRGB value, which is close to brightness as the eye
// sees it.
uint8_t encode_light(float linear);

#endif
