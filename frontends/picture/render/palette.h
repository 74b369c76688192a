// Brings a picture down to a GIF's colours: a palette of its own, by median cut, and error
// diffusion. With one palette for all frames, a fade would move in visible steps.
#ifndef FRONTENDS_PICTURE_RENDER_PALETTE_H
#define FRONTENDS_PICTURE_RENDER_PALETTE_H

#include "frontends/picture/canvas.h"

// The last index is for the points that are as they were.
enum { PALETTE_SIZE = 256, UNCHANGED = PALETTE_SIZE - 1 };

typedef struct reducer reducer_t;

reducer_t *reducer_new(int width); // the caller frees it

// `before` is the last picture, or null. Some point must differ from it.
void reduce(reducer_t *reducer, const canvas_t *picture, const ink_t *before,
            uint8_t palette[PALETTE_SIZE][3], uint8_t *indices);

#endif
