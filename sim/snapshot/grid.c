#include "sim/snapshot/grid.h"

#include <math.h>
#include <stdlib.h>

// A board is scaled down if its drawing would have more rows, or more characters per row, than
// this.
#define MAX_GRID_ROWS 100.0F
#define MAX_GRID_CHARACTERS 400.0F

// One pixel of the grid, with those of its LEDs that belong to the chip being drawn.
typedef struct {
    int row;
    float x;
    unsigned led_count;
    uint16_t leds[3];
} grid_cell_t;

static int by_place(const void *first, const void *second) {
    const grid_cell_t *a = first;
    const grid_cell_t *b = second;
    if (a->row != b->row) {
        return a->row - b->row;
    }
    if (a->x != b->x) {
        return a->x < b->x ? -1 : 1;
    }
    return a->leds[0] - b->leds[0];
}

static size_t collect_cells(const board_t *board, size_t chip, grid_cell_t cells[MAX_LEDS]) {
    const float rows_per_unit = fminf(1, MAX_GRID_ROWS / fmaxf(board->height, 1));
    bool is_placed[MAX_LEDS] = {false};
    size_t count = 0;
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        grid_cell_t cell = {.row = (int)(pixel->centre_y * rows_per_unit), .x = pixel->centre_x};
        for (const led_ref_t *led = pixel->channels; led < pixel->channels + pixel->channel_count;
             led++) {
            if (led->chip == chip && !is_placed[led->led]) {
                is_placed[led->led] = true;
                cell.leds[cell.led_count++] = led->led;
            }
        }
        if (cell.led_count > 0) {
            cells[count++] = cell;
        }
    }
    qsort(cells, count, sizeof *cells, by_place);
    return count;
}

void grid_of_chip(const board_t *board, size_t chip, led_grid_t *grid) {
    grid_cell_t cells[MAX_LEDS];
    const size_t cell_count = collect_cells(board, chip, cells);
    float left = board->width;
    unsigned widest = 1;
    for (size_t i = 0; i < cell_count; i++) {
        left = fminf(left, cells[i].x);
        widest = cells[i].led_count > widest ? cells[i].led_count : widest;
    }
    const float characters_per_unit =
        fminf((float)(2 * widest + 1), MAX_GRID_CHARACTERS / fmaxf(board->width, 1));
    uint16_t count = 0;
    long written = 0; // The number of characters in the current row so far.
    grid->row_count = 0;
    for (const grid_cell_t *cell = cells; cell < cells + cell_count; cell++) {
        if (cell == cells || cell->row != cell[-1].row) {
            grid->row_starts[grid->row_count++] = count;
            written = 0;
        }
        const long column = 1 + lroundf((cell->x - left) * characters_per_unit);
        const long blanks = column > written ? column - written : 1;
        for (unsigned channel = 0; channel < cell->led_count; channel++) {
            grid->blanks[count] = channel == 0 ? (uint16_t)blanks : 0;
            grid->leds[count++] = cell->leds[channel];
        }
        written += blanks + 2 * (long)cell->led_count;
    }
    grid->row_starts[grid->row_count] = count;
}
