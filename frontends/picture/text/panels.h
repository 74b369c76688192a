// Shows a difference between two runs as three *panels*, each a picture of the whole board: one for
// each run, and one that marks the LEDs that differ.
#ifndef FRONTENDS_PICTURE_TEXT_PANELS_H
#define FRONTENDS_PICTURE_TEXT_PANELS_H

#include <stdio.h>

#include "sim/light/physics.h"
#include "sim/pictures/comparison.h"

enum { PANEL_DIFFERENCE = SIDES, PANEL_COUNT };

typedef struct {
    const board_t *board;
    const char *titles[PANEL_COUNT];
    // False for a panel that cannot be drawn, because a snapshot stored only the digest of its
    // picture.
    bool is_known[PANEL_COUNT];

    // The light of each panel. Only the duties and the currents are filled in. The currents are
    // scaled so that the brightest LED has FULL_MA.
    light_t lights[PANEL_COUNT][MAX_CHIPS];
} panels_t;

// Builds the panels for the comparison's first difference. For a movie, they show the first frame
// that differs. Free the result with free(). Returns null if the runs do not differ, if the board
// does not have the chip that differs, or if memory runs out.
panels_t *panels_new(const comparison_t *comparison, const board_t *board,
                     const char *const titles[SIDES]);

// A function that prints one character for a pixel, with the terminal escape codes that colour it.
typedef void paint_pixel_t(FILE *out, const board_t *board, const light_t *lights,
                           const pixel_t *pixel);

// Prints the three panels side by side, within `columns` characters. If `paint` is null, each pixel
// is printed as a plain letter or symbol.
void panels_print(FILE *out, const panels_t *panels, paint_pixel_t *paint, unsigned columns);

#endif
