// Draws a board in the terminal, with one coloured character for each pixel.
#ifndef FRONTENDS_PICTURE_TEXT_COLOUR_PICTURE_H
#define FRONTENDS_PICTURE_TEXT_COLOUR_PICTURE_H

#include <stdio.h>

#include "sim/light/physics.h"

// Prints the board in 24-bit colour, within `columns` characters. `stops` is the exposure. Returns
// the number of lines printed.
unsigned picture_in_colour(FILE *out, const board_t *board, const light_t *lights, double stops,
                           unsigned columns);

// Prints one pixel as one coloured character.
void pixel_in_colour(FILE *out, const board_t *board, const light_t *lights, const pixel_t *pixel);

#endif
