// How one LED, keycap or spot of underglow looks. Lengths are in the board's units, where a grid's
// pitch is 1, and `scale` is the points of the picture in one of those.
#ifndef FRONTENDS_PICTURE_SPRITE_H
#define FRONTENDS_PICTURE_SPRITE_H

#include "sim/board/board.h"

// What a shape does to one point of the picture.
typedef struct {
    float body;  // how bright the unlit part is there
    float light; // how much of the LED's own colour it gets
    float core;  // how much white, as a bright die overloads the eye
} texel_t;

// Pixels of one shape and size share a sprite.
typedef struct {
    const pixel_t *model;
    int half_width, half_height;
    texel_t *texels; // the caller frees them
} sprite_t;

bool sprite_make(sprite_t *sprite, const pixel_t *pixel, float scale);

#endif
