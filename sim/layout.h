// Lays out a board's pixels and keys for drawing, and marks the LEDs that the pixels use as fitted.
// The readers in boards/ build up a board with these functions.
#ifndef SIM_LAYOUT_H
#define SIM_LAYOUT_H

#include "sim/board.h"

// Lays the board out as bare chips: each chip is drawn as its own matrix, and any keys are drawn
// below the chips.
void board_lay_out_bare(board_t *board);
void board_move_keys_below(board_t *board);

// These build a layout. board_begin_layout marks every LED as not fitted. board_add_pixel then adds
// a pixel and marks its LEDs as fitted, and fails if another pixel already uses one of them.
void board_begin_layout(board_t *board);
bool board_add_pixel(board_t *board, const pixel_t *pixel, problem_t *problem);
void board_end_layout(board_t *board);

// Adds a pixel as board_add_pixel does, but allows an LED to be in several pixels. A shared LED
// keeps the colour that it had in the first pixel.
void board_put_pixel(board_t *board, const pixel_t *pixel);

// Marks a pixel's LEDs as fitted, but does not add the pixel to the drawing.
void board_fit_pixel(board_t *board, const pixel_t *pixel);

// Makes the three LEDs of an RGB pixel red, green and blue. A pixel with one LED keeps its colour.
void board_colour_pixel(board_t *board, const pixel_t *pixel);

#endif
