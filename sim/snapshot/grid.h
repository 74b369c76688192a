// The order in which a snapshot file draws a chip's LEDs: in rows, as they lie on the board. The
// file states it, so that it can be read whatever becomes of the board's own description.
#ifndef SIM_SNAPSHOT_GRID_H
#define SIM_SNAPSHOT_GRID_H

#include "sim/board/board.h"

typedef struct {
    unsigned row_count;
    uint16_t row_starts[MAX_LEDS + 1]; // indexes into `leds`; the last is their number
    uint16_t leds[MAX_LEDS];
    uint16_t blanks[MAX_LEDS]; // to write before each; 0 between the channels of one pixel
} led_grid_t;

void grid_of_chip(const board_t *board, size_t chip, led_grid_t *grid);

#endif
