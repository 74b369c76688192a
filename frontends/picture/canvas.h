// An RGB image in memory, and the few shapes that the window and `render` draw on it.
//
// Comments in this folder say "canvas pixel" for a dot of the image, because a plain "pixel" is a
// position on the board.
#ifndef FRONTENDS_PICTURE_CANVAS_H
#define FRONTENDS_PICTURE_CANVAS_H

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t ink_t; // a colour, as 0xRRGGBB

typedef struct {
    int x, y, width, height;
} rect_t;

// A zeroed canvas is valid and empty. Call canvas_resize before drawing on it.
typedef struct {
    int width, height;
    rect_t clip; // drawing is clipped to this rectangle
    ink_t *pixels;
} canvas_t;

static inline ink_t rgb(unsigned red, unsigned green, unsigned blue) {
    return red << 16 | green << 8 | blue;
}

// Blends two colours. The result is `from` when `share` is 0, and `to` when it is 255.
static inline ink_t mix(ink_t from, ink_t to, unsigned share) {
    share += share >> 7;
    const ink_t outer = (from & 0xFF00FF) * (256 - share) + (to & 0xFF00FF) * share;
    const ink_t middle = (from & 0xFF00) * (256 - share) + (to & 0xFF00) * share;
    return (outer >> 8 & 0xFF00FF) | (middle >> 8 & 0xFF00);
}

static inline int clamp(int value, int low, int high) {
    const int capped = value > high ? high : value;
    return capped < low ? low : capped;
}

static inline bool rect_contains(rect_t rect, int x, int y) {
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

rect_t rect_overlap(rect_t a, rect_t b);
rect_t rect_inset(rect_t rect, int across, int down);

// These return the distance from (x, y) to a shape. The box has rounded corners and is centred on
// the origin, and the distance is negative inside it.
float distance_to_box(float x, float y, float half_width, float half_height, float radius);
float distance_to_line(float x, float y, float x0, float y0, float x1, float y1);
// For anti-aliasing: returns how much of a canvas pixel, from 0 to 1, lies inside a shape whose
// edge is `distance` away. `scale` is the number of canvas pixels per unit of distance.
float coverage(float distance, float scale);

bool canvas_resize(canvas_t *canvas, int width, int height);
void canvas_free(canvas_t *canvas);

void canvas_fill(canvas_t *canvas, rect_t rect, ink_t ink);
void canvas_shade(canvas_t *canvas, rect_t rect, ink_t ink, unsigned opacity);
void canvas_copy(canvas_t *canvas, int x, int y, const canvas_t *picture);

// Paints `ink` through a mask, which holds an opacity from 0 to 255 for each canvas pixel of
// `rect`.
void canvas_stencil(canvas_t *canvas, rect_t rect, const uint8_t *mask, ink_t ink);

// These shapes are anti-aliased. A box is filled if `thickness` is 0, and otherwise outlined.
void canvas_box(canvas_t *canvas, rect_t rect, int radius, int thickness, ink_t ink);
void canvas_line(canvas_t *canvas, float x0, float y0, float x1, float y1, float thickness,
                 ink_t ink);
void canvas_arrowhead(canvas_t *canvas, rect_t rect, bool points_right, ink_t ink);

#endif
