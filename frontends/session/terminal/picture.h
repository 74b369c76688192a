// A board as coloured characters.
#ifndef FRONTENDS_SESSION_TERMINAL_PICTURE_H
#define FRONTENDS_SESSION_TERMINAL_PICTURE_H

#include <stdio.h>

#include "sim/light/physics.h"

// In 24-bit colour, within `columns`. Returns how many lines it took.
unsigned picture_in_colour(FILE *out, const board_t *board, const light_t *lights, double stops,
                           unsigned columns);

// One character.
void pixel_in_colour(FILE *out, const board_t *board, const light_t *lights, const pixel_t *pixel);

#endif
