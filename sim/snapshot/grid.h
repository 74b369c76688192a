// A *grid* is the order in which a snapshot file draws one chip's LEDs: row by row, as they are
// placed on the board. The file stores the grid, so that it can still be read after the board's
// description has changed.
#ifndef SIM_SNAPSHOT_GRID_H
#define SIM_SNAPSHOT_GRID_H

#include "sim/board.h"

typedef struct {
    unsigned row_count;
    // The index in `leds` at which each row starts. The element after the last row holds the total
    // number of LEDs.
    uint16_t row_starts[MAX_LEDS + 1];
    uint16_t leds[MAX_LEDS];
    // The number of spaces to write before each LED. It is 0 between the colours of one pixel.
    uint16_t blanks[MAX_LEDS];
} led_grid_t;

void grid_of_chip(const board_t *board, size_t chip, led_grid_t *grid);

#endif
