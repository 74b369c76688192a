// Reduces a canvas to the 255 colours that one GIF frame can have.
//
// The palette is chosen by a variant of median cut. All the colours start in one box. The box whose
// colours vary most is split at its mean, again and again, and the mean of each box becomes a
// palette entry. The image is then dithered by error diffusion. Each frame gets its own palette,
// because with one shared palette a fade would move in visible steps.
#ifndef FRONTENDS_PICTURE_PALETTE_H
#define FRONTENDS_PICTURE_PALETTE_H

#include "frontends/picture/canvas.h"

// The last palette index is transparent. It marks canvas pixels that are the same as in the
// previous frame.
enum { PALETTE_SIZE = 256, UNCHANGED = PALETTE_SIZE - 1 };

typedef struct reducer reducer_t;

reducer_t *reducer_new(int width); // release the result with free()

// Fills in `palette`, and an index for each canvas pixel. `before` holds the pixels of the previous
// frame, or is null for the first frame. At least one pixel must differ from `before`.
void reduce(reducer_t *reducer, const canvas_t *picture, const ink_t *before,
            uint8_t palette[PALETTE_SIZE][3], uint8_t *indices);

#endif
