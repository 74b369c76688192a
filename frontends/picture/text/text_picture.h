// Draws a board as plain text, by mapping its pixels onto a grid of characters.
#ifndef FRONTENDS_PICTURE_TEXT_TEXT_PICTURE_H
#define FRONTENDS_PICTURE_TEXT_TEXT_PICTURE_H

#include <stdio.h>

#include "sim/light/physics.h"

enum { MAX_TEXT_WIDTH = 400 };

// The scale and size of a board when it is drawn as text.
typedef struct {
    const board_t *board;
    float across, down; // Characters across, and lines down, per unit of the board's layout.
    int width, lines;
} text_layout_t;

// Works out the scale for drawing a board. Each pixel gets `cell` characters, or fewer if the board
// would otherwise be wider than `columns`.
text_layout_t text_lay_out(const board_t *board, int cell, unsigned columns);

// Returns the text column at which a pixel starts, or -1 if the pixel is not on that line of text.
int text_column_of(const text_layout_t *layout, const pixel_t *pixel, int line);

// For each column of one line of text, sets `starts` to the pixel that starts there, or to null.
// Returns one more than the last column at which a pixel starts.
int text_fill_line(const text_layout_t *layout, int line, const pixel_t *starts[MAX_TEXT_WIDTH]);

// Prints every LED's duty. A board with no layout gets a labelled table for each chip. Any other
// board is drawn in its own shape, with each RGB pixel as RRGGBB in hex.
void picture_in_text(FILE *out, const board_t *board, const light_t *lights);

#endif
