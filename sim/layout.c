#include "sim/layout.h"

#include <math.h>
#include <string.h>

void board_lay_out_bare(board_t *board) {
    const size_t across = (size_t)ceil(sqrt((double)board->chip_count));
    size_t widest = 0;
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        const size_t columns = part_get(board->chips[chip].part)->slot_columns;
        widest = columns > widest ? columns : widest;
    }
    board->pixel_count = 0;
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        const part_t *part = part_get(board->chips[chip].part);
        for (unsigned led = 0; led < part_led_slots(part); led++) {
            if (!part_has_led(part, led) || is_parallel_b_output(&board->chips[chip], led)) {
                continue;
            }
            const int16_t x =
                (int16_t)(chip % across * (widest + 1) + part_column_of(part, led) - 1);
            const int16_t y = (int16_t)(chip / across * (MAX_ROWS + 1) + part_row_of(part, led));
            board->pixels[board->pixel_count++] =
                (pixel_t){x, y, x, y, 1, 1, SHAPE_LED, 1, {{(uint8_t)chip, (uint16_t)led}}};
        }
    }
    board_move_keys_below(board);
    board_end_layout(board);
}

void board_begin_layout(board_t *board) {
    board->has_layout = true;
    board->pixel_count = 0;
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        memset(board->chips[chip].fitted, 0, sizeof board->chips[chip].fitted);
    }
}

static void colour_channel(board_t *board, const pixel_t *pixel, size_t channel) {
    static const colour_t RGB[] = {COLOUR_RED, COLOUR_GREEN, COLOUR_BLUE};
    const led_ref_t led = pixel->channels[channel];
    chip_config_t *config = &board->chips[led.chip];
    config->colour[led.led] = config->colour[parallel_output_of(config, led.led)] =
        pixel->channel_count == 3 ? RGB[channel] : config->colour[led.led];
}

void board_colour_pixel(board_t *board, const pixel_t *pixel) {
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        colour_channel(board, pixel, channel);
    }
}

// Marks one LED of a pixel as fitted, and sets its colour. Returns false if the LED was already
// fitted.
static bool fit_channel(board_t *board, const pixel_t *pixel, size_t channel) {
    const led_ref_t led = pixel->channels[channel];
    chip_config_t *config = &board->chips[led.chip];
    if (config->fitted[led.led]) {
        return false;
    }
    config->fitted[led.led] = config->fitted[parallel_output_of(config, led.led)] = true;
    colour_channel(board, pixel, channel);
    return true;
}

void board_fit_pixel(board_t *board, const pixel_t *pixel) {
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        fit_channel(board, pixel, channel);
    }
}

// The pixel array cannot overflow here, because only QMK keyboards use this function, and their LED
// tables are limited to far fewer than MAX_PIXELS entries.
void board_put_pixel(board_t *board, const pixel_t *pixel) {
    board_fit_pixel(board, pixel);
    board->pixels[board->pixel_count++] = *pixel;
}

// The pixel array cannot overflow here, because it has room for every LED, and no LED may be in two
// pixels.
bool board_add_pixel(board_t *board, const pixel_t *pixel, problem_t *problem) {
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        const led_ref_t led = pixel->channels[channel];
        const bool in_matrix_b = is_parallel_b_output(&board->chips[led.chip], led.led);
        if (in_matrix_b || !fit_channel(board, pixel, channel)) {
            char name[LED_NAME_SIZE];
            board_led_name(board, led, name);
            return problem_set(
                problem,
                in_matrix_b ? "%s is in matrix B, but the matrices are in parallel; use the LED's "
                              "name in matrix A"
                            : "%s is used twice; each LED can be in only one pixel. In a grid, "
                              "check that count and led_step fit the chip's rows",
                name);
        }
    }
    board->pixels[board->pixel_count++] = *pixel;
    return true;
}

typedef struct {
    float left, top, right, bottom;
} extent_t;

static const extent_t NO_EXTENT = {INFINITY, INFINITY, -INFINITY, -INFINITY};

static extent_t widen(extent_t extent, float x, float y, float width, float height) {
    return (extent_t){fminf(extent.left, x - width / 2), fminf(extent.top, y - height / 2),
                      fmaxf(extent.right, x + width / 2), fmaxf(extent.bottom, y + height / 2)};
}

static extent_t extent_of_pixels(const board_t *board) {
    extent_t extent = NO_EXTENT;
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        extent = widen(extent, pixel->centre_x, pixel->centre_y, pixel->width, pixel->height);
    }
    return extent;
}

static extent_t widen_by_keys(extent_t extent, const switch_matrix_t *matrix) {
    for (const board_key_t *key = matrix->keys; key < matrix->keys + matrix->key_count; key++) {
        if (key->width > 0) {
            extent = widen(extent, key->centre_x, key->centre_y, key->width, key->height);
        }
    }
    return extent;
}

static void move_keys(switch_matrix_t *matrix, float across, float down) {
    for (board_key_t *key = matrix->keys; key < matrix->keys + matrix->key_count; key++) {
        if (key->width > 0) {
            key->centre_x += across;
            key->centre_y += down;
        }
    }
}

void board_move_keys_below(board_t *board) {
    const extent_t pixels = extent_of_pixels(board);
    const extent_t keys = widen_by_keys(NO_EXTENT, &board->matrix);
    move_keys(&board->matrix, (pixels.left + pixels.right - keys.left - keys.right) / 2,
              pixels.bottom + 1 - keys.top);
}

// Shifts all the pixels and keys so that the drawing starts at 0,0, and sets the board's size.
void board_end_layout(board_t *board) {
    const extent_t all = widen_by_keys(extent_of_pixels(board), &board->matrix);
    for (pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count; pixel++) {
        pixel->centre_x -= all.left;
        pixel->centre_y -= all.top;
    }
    move_keys(&board->matrix, -all.left, -all.top);
    board->width = fmaxf(all.right - all.left, 0);
    board->height = fmaxf(all.bottom - all.top, 0);
}

const pixel_t *board_pixel_at(const board_t *board, int x, int y) {
    for (const pixel_t *pixel = board->pixels; pixel < board->pixels + board->pixel_count;
         pixel++) {
        if (pixel->x == x && pixel->y == y) {
            return pixel;
        }
    }
    return NULL;
}
