// Draws a board into a buffer of pixels. The window and `render` both show this.
#ifndef FRONTENDS_DRAW_SCENE_H
#define FRONTENDS_DRAW_SCENE_H

#include "sim/physics/physics.h"

typedef struct scene scene_t;

// A size that suits the board's shape.
void scene_natural_size(const board_t *board, unsigned *width, unsigned *height);

// The board must outlive it. Null: out of memory.
scene_t *scene_new(const board_t *board, unsigned width, unsigned height);
void scene_free(scene_t *scene);

// Three bytes a pixel, red first, valid until the next call.
const uint8_t *scene_draw(scene_t *scene, const light_t *lights, double stops);

#endif
