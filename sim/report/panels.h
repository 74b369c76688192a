// Where two runs differ, as three pictures of the whole board: each run's, and the LEDs that
// differ.
#ifndef SIM_REPORT_PANELS_H
#define SIM_REPORT_PANELS_H

#include <stdio.h>

#include "sim/light/physics.h"
#include "sim/pictures/comparison.h"

enum { PANEL_DIFFERENCE = SIDES, PANEL_COUNT };

typedef struct {
    const board_t *board;
    const char *titles[PANEL_COUNT];
    bool is_known[PANEL_COUNT]; // a snapshot may have only the name of its picture

    // Only the duties and currents. The currents are scaled so that the brightest has FULL_MA.
    light_t lights[PANEL_COUNT][MAX_CHIPS];
} panels_t;

// Of a movie they show the first frame that differs. The caller frees them. Null if the pictures do
// not differ, if the board lacks their chip, or if memory is short.
panels_t *panels_new(const comparison_t *comparison, const board_t *board,
                     const char *const titles[SIDES]);

// Prints one character for a pixel, with any escape codes that colour it.
typedef void paint_pixel_t(FILE *out, const board_t *board, const light_t *lights,
                           const pixel_t *pixel);

// Side by side, within `columns`. With a null `paint`, a pixel is a letter or a sign.
void panels_print(FILE *out, const panels_t *panels, paint_pixel_t *paint, unsigned columns);

#endif
