// Draws a board and the light of its LEDs onto a canvas. The window and `render` both use it.
//
// A scene is made once for a board and a canvas size, and holds the unlit board and a sprite for
// each shape of LED. To draw a picture, it adds each sprite, in its LED's colour, to the unlit
// board. The sum is in linear light, and is converted to sRGB at the end.
#ifndef FRONTENDS_PICTURE_SCENE_H
#define FRONTENDS_PICTURE_SCENE_H

#include "frontends/picture/canvas.h"
#include "frontends/picture/font.h"
#include "sim/light/physics.h"

typedef struct scene scene_t;

// Returns a default image size that has the proportions of the board.
void scene_natural_size(const board_t *board, unsigned *width, unsigned *height);

// The board must outlive the scene. Returns null if memory runs out.
scene_t *scene_new(const board_t *board, unsigned width, unsigned height);
void scene_free(scene_t *scene);

// Like scene_new, but the legends on the keycaps use the font that `make_font` makes. scene_new
// uses the built-in font, so that a saved image does not depend on the machine's fonts.
scene_t *scene_new_with_font(const board_t *board, unsigned width, unsigned height,
                             font_maker_t *make_font);

// Sets which keys are drawn as pressed. Returns true if they differ from the previous set.
bool scene_set_keys(scene_t *scene, const key_set_t *down);

// Draws the board with the given light, at an exposure in stops. The returned canvas belongs to the
// scene, and the next call overwrites it.
const canvas_t *scene_draw(scene_t *scene, const light_t *lights, double stops);

// scene_place returns the rectangle of the canvas in which a pixel of the board is drawn.
// scene_pixel_at returns the pixel of the board at a canvas position, or null if there is none.
rect_t scene_place(const scene_t *scene, const pixel_t *pixel);
const pixel_t *scene_pixel_at(const scene_t *scene, int x, int y);

// Returns the key that is drawn at a canvas position, or null if there is none.
const board_key_t *scene_key_at(const scene_t *scene, int x, int y);

#endif
