#include "frontends/picture/sprite.h"

#include <math.h>
#include <stdlib.h>

#include "frontends/picture/canvas.h"

#define GLOW_REACH 0.85F
#define LENS_RADIUS 0.27F

static float glow(float distance) {
    const float beyond = fmaxf(distance, 0);
    const float fade = fmaxf(1 - beyond / GLOW_REACH, 0);
    return (0.3F * expf(-beyond / 0.07F) + 0.075F * expf(-beyond / 0.4F)) * fade * fade;
}

// Shades one point of a translucent keycap that is lit from below. The top face is brightest, the
// sloping sides are dimmer, and some light spills onto the plate around the key.
static texel_t shade_key(const pixel_t *pixel, float x, float y, float scale) {
    const float half_width = pixel->width / 2 - 0.06F;
    const float half_height = pixel->height / 2 - 0.06F;
    const float edge = distance_to_box(x, y, half_width, half_height, 0.11F);
    const float rim = distance_to_box(x, y + 0.045F, half_width - 0.1F, half_height - 0.115F, 0.1F);
    const float cap = coverage(edge, scale);
    const float face = coverage(rim, scale);
    const float highlight = coverage(fabsf(rim) - 0.008F, scale);
    const float across = x / pixel->width;
    const float through = expf(-(across * across + (y + 0.045F) * (y + 0.045F)) / 0.11F);
    const float skirt = (cap - face) * (0.15F - 0.14F * y / pixel->height);
    return (texel_t){0.7F * cap + 0.8F * face + 0.7F * highlight,
                     0.3F * (1 - cap) * glow(edge) + skirt + face * (0.3F + 0.55F * through) +
                         0.12F * highlight,
                     0.035F * face * through * through};
}

static texel_t shade_lens(const pixel_t *pixel, float x, float y, float scale) {
    const float radius =
        fminf(pixel->width, pixel->height) * (pixel->shape == SHAPE_LED ? LENS_RADIUS : 0.1F);
    const float distance = hypotf(x, y);
    const float lens = coverage(distance - radius, scale);
    const float reach = distance / radius;
    return (texel_t){lens * (0.8F + 0.5F * reach * reach * reach),
                     lens * (1 - 0.35F * reach * reach) + (1 - lens) * glow(distance - radius),
                     0.45F * expf(-3.5F * reach * reach)};
}

bool sprite_make(sprite_t *sprite, const pixel_t *pixel, float scale) {
    const float share = pixel->shape == SHAPE_KEY ? 0.5F : LENS_RADIUS;
    sprite->model = pixel;
    sprite->half_width = (int)((pixel->width * share + GLOW_REACH) * scale);
    sprite->half_height = (int)((pixel->height * share + GLOW_REACH) * scale);
    texel_t *texel = sprite->texels =
        calloc((size_t)(2 * sprite->half_width + 1) * (size_t)(2 * sprite->half_height + 1),
               sizeof *texel);
    for (int y = -sprite->half_height; texel != NULL && y <= sprite->half_height; y++) {
        for (int x = -sprite->half_width; x <= sprite->half_width; x++) {
            if (pixel->shape == SHAPE_KEY) {
                *texel++ = shade_key(pixel, (float)x / scale, (float)y / scale, scale);
            } else {
                *texel++ = shade_lens(pixel, (float)x / scale, (float)y / scale, scale);
            }
        }
    }
    return texel != NULL;
}
