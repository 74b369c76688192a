// An animation that has been fitted to one board: for each picture, a duty for every LED and the
// time for which the picture is shown. `compose` builds one from the user's GIF or PNG files.
#ifndef SIM_DRIVER_ANIMATION_H
#define SIM_DRIVER_ANIMATION_H

#include "sim/board.h"

enum { MAX_ANIMATION_PICTURES = 10000 };

// How to fit a picture whose aspect ratio differs from the board's (the --scale option).
typedef enum {
    SCALE_STRETCH, // Stretch the whole picture over the whole board.
    SCALE_CROP,    // Keep the picture's aspect ratio, and cut off the edges that do not fit.
    SCALE_PAD      // Keep the picture's aspect ratio, and leave the rest of the board dark.
} scaling_t;

// To make an empty animation, zero this struct and set `board`.
typedef struct {
    const board_t *board;
    size_t count, capacity;
    // Three duties for each pixel of each picture. A pixel with one LED uses only the first of its
    // three.
    uint8_t *duties;
    uint64_t *durations_ns;
    unsigned loops; // How many times the animation plays; 0 means endlessly.
} animation_t;

// A picture in sRGB. The rows run from top to bottom, and each point has four bytes: red, green,
// blue and opacity.
typedef struct {
    unsigned width, height;
    const uint8_t *rgba;
} rgba_view_t;

// Scales a picture to the board, and appends it to the animation. Returns false if memory runs out.
bool animation_add(animation_t *animation, rgba_view_t picture, scaling_t scaling,
                   uint64_t duration_ns);

void animation_free(animation_t *animation);

static inline uint8_t animation_duty(const animation_t *animation, size_t picture, size_t pixel,
                                     size_t channel) {
    return animation->duties[3 * (picture * animation->board->pixel_count + pixel) + channel];
}

// Gets the width and height that a picture must have to map onto the board pixel for pixel.
void board_picture_size(const board_t *board, unsigned *width, unsigned *height);

#endif
