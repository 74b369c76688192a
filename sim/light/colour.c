#include "sim/light/colour.h"

#include <math.h>

// Red, green and blue add up to white.
static const rgb_t TINTS[COLOUR_COUNT] = {
    [COLOUR_BLUE] = {0.004F, 0.06F, 1},      [COLOUR_RED] = {1, 0.008F, 0.004F},
    [COLOUR_GREEN] = {0.004F, 0.93F, 0.02F}, [COLOUR_WHITE] = {1, 0.96F, 0.9F},
    [COLOUR_YELLOW] = {1, 0.7F, 0.004F},     [COLOUR_AMBER] = {1, 0.36F, 0.004F},
    [COLOUR_ORANGE] = {1, 0.16F, 0.004F},
};

rgb_t pixel_light(const board_t *board, const light_t *lights, const pixel_t *pixel, double stops) {
    rgb_t sum = {0};
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        const led_ref_t led = pixel->channels[channel];
        const chip_config_t *config = &board->chips[led.chip];
        const light_t *light = &lights[led.chip];
        const double total_ma = light->current_ma[led.led] + light->ghost_ma[led.led];
        const float strength = (float)(total_ma / FULL_MA * exp2(stops));
        const rgb_t tint = TINTS[config->colour[led.led]];
        sum = (rgb_t){sum.r + strength * tint.r, sum.g + strength * tint.g,
                      sum.b + strength * tint.b};
    }
    return sum;
}

uint8_t encode_light(float linear) {
    const float clipped = fminf(linear, 1);
    const float encoded =
        clipped < 0.0031308F ? 12.92F * clipped : 1.055F * powf(clipped, 1 / 2.4F) - 0.055F;
    return (uint8_t)lroundf(255 * encoded);
}
