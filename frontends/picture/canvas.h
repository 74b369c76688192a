// A buffer of pixels, and the few shapes that everything is drawn with.
#ifndef FRONTENDS_PICTURE_CANVAS_H
#define FRONTENDS_PICTURE_CANVAS_H

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t ink_t; // 0xRRGGBB

typedef struct {
    int x, y, width, height;
} rect_t;

// It starts zeroed.
typedef struct {
    int width, height;
    rect_t clip; // nothing is drawn outside it
    ink_t *pixels;
} canvas_t;

static inline ink_t rgb(unsigned red, unsigned green, unsigned blue) {
    return red << 16 | green << 8 | blue;
}

// From one ink, at 0, to another, at 255.
static inline ink_t mix(ink_t from, ink_t to, unsigned share) {
    share += share >> 7;
    const ink_t outer = (from & 0xFF00FF) * (256 - share) + (to & 0xFF00FF) * share;
    const ink_t middle = (from & 0xFF00) * (256 - share) + (to & 0xFF00) * share;
    return (outer >> 8 & 0xFF00FF) | (middle >> 8 & 0xFF00);
}

static inline int clamp(int value, int low, int high) {
    return value > high ? (high > low ? high : low) : value < low ? low : value;
}

static inline bool rect_holds(rect_t rect, int x, int y) {
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

rect_t rect_overlap(rect_t a, rect_t b);
rect_t rect_inset(rect_t rect, int across, int down);

// Signed distances from shapes, and how much of a point that far from an edge is inside it.
float distance_to_box(float x, float y, float half_width, float half_height, float radius);
float distance_to_line(float x, float y, float x0, float y0, float x1, float y1);
float coverage(float distance, float scale);

bool canvas_resize(canvas_t *canvas, int width, int height);
void canvas_free(canvas_t *canvas);

void canvas_fill(canvas_t *canvas, rect_t rect, ink_t ink);
void canvas_shade(canvas_t *canvas, rect_t rect, ink_t ink, unsigned opacity);
void canvas_copy(canvas_t *canvas, int x, int y, const canvas_t *picture);

// `mask` has an opacity for each point of `rect`.
void canvas_stencil(canvas_t *canvas, rect_t rect, const uint8_t *mask, ink_t ink);

// With smooth edges. A box of thickness 0 is filled.
void canvas_box(canvas_t *canvas, rect_t rect, int radius, int thickness, ink_t ink);
void canvas_line(canvas_t *canvas, float x0, float y0, float x1, float y1, float thickness,
                 ink_t ink);
void canvas_arrowhead(canvas_t *canvas, rect_t rect, bool points_right, ink_t ink);

#endif
