// A board as characters.
#ifndef SIM_REPORT_TEXT_PICTURE_H
#define SIM_REPORT_TEXT_PICTURE_H

#include <stdio.h>

#include "sim/light/physics.h"

enum { MAX_TEXT_WIDTH = 400 };

// Where a board's pixels fall among characters.
typedef struct {
    const board_t *board;
    float across, down; // characters and lines for each unit of the board
    int width, lines;
} text_layout_t;

// Each pixel takes `cell` characters, or fewer if the board would not fit `columns`.
text_layout_t text_lay_out(const board_t *board, int cell, unsigned columns);

// The character at which a pixel starts, if it is on that line; else -1.
int text_column_of(const text_layout_t *layout, const pixel_t *pixel, int line);

// The pixel that starts at each character of a line, or null. Returns how far those reach.
int text_fill_line(const text_layout_t *layout, int line, const pixel_t *starts[MAX_TEXT_WIDTH]);

// As duties: a labelled table for each bare chip, or the board's shape with RRGGBB for RGB pixels.
void picture_in_text(FILE *out, const board_t *board, const light_t *lights);

#endif
