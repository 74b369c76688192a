// A board's chips and pixels, and the names of its LEDs.
#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/board/parts.h"

int board_chip_at(const board_t *board, uint8_t address) {
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        if (board->chips[chip].address == address) {
            return (int)chip;
        }
    }
    return -1;
}

bool board_append_chip(board_t *board, const chip_config_t *config, problem_t *problem) {
    if (board_chip_at(board, config->address) >= 0) {
        return problem_set(problem, "two chips are at 0x%02X; give each an address of its own",
                           config->address);
    }
    if (board->chip_count == MAX_CHIPS) {
        return problem_set(problem, "a board can have %d chips", MAX_CHIPS);
    }
    board->chips[board->chip_count++] = *config;
    return true;
}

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
            if (!part_has_led(part, led) || is_second_source(&board->chips[chip], led)) {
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

static char *cut_at(char *text, char separator) {
    char *found = text != NULL ? strchr(text, separator) : NULL;
    if (found != NULL) {
        *found++ = '\0';
    }
    return found;
}

// A part and its B version have the same pins, and a keyboard's files may not show which it has.
static bool is_same_but_for_b(part_id_t a, part_id_t b) {
    const char *first = part_get(a)->name;
    const char *second = part_get(b)->name;
    const size_t length = strcspn(first, "b");
    return length == strcspn(second, "b") && strncmp(first, second, length) == 0;
}

bool board_add_chip(board_t *board, const char *spec, problem_t *problem) {
    char part[512];
    snprintf(part, sizeof part, "%s", spec);
    char *key = cut_at(part, ',');
    const char *address = cut_at(part, '@');
    if (address == NULL) {
        return problem_set(problem, "expected PART@ADDRESS, such as is31fl3733@0x50");
    }
    chip_config_t fresh;
    if (!chip_config_init(&fresh, part, address, problem)) {
        return false;
    }
    const int existing = board->name[0] != '\0' ? board_chip_at(board, fresh.address) : -1;
    if (existing >= 0 && is_same_but_for_b(board->chips[existing].part, fresh.part)) {
        board->chips[existing].part = fresh.part;
    }
    if (board->has_layout && (existing < 0 || board->chips[existing].part != fresh.part)) {
        return problem_set(problem,
                           "the board %s has no %s at 0x%02X; write a board file for yours",
                           board->name, part, fresh.address);
    }
    chip_config_t *config = &fresh;
    if (existing >= 0 && board->chips[existing].part == fresh.part) {
        config = &board->chips[existing];
    }
    while (key != NULL) {
        char *next = cut_at(key, ',');
        const char *value = cut_at(key, '=');
        if (!chip_set_key(config, key, value != NULL ? value : "", problem)) {
            return false;
        }
        key = next;
    }
    if (config == &fresh && !board_append_chip(board, &fresh, problem)) {
        return false;
    }
    if (!board->has_layout) {
        board_lay_out_bare(board);
    }
    return true;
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
    config->colour[led.led] = config->colour[twin_of(config, led.led)] =
        pixel->channel_count == 3 ? RGB[channel] : config->colour[led.led];
}

void board_colour_pixel(board_t *board, const pixel_t *pixel) {
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        colour_channel(board, pixel, channel);
    }
}

// False if the LED was fitted already.
static bool fit_channel(board_t *board, const pixel_t *pixel, size_t channel) {
    const led_ref_t led = pixel->channels[channel];
    chip_config_t *config = &board->chips[led.chip];
    if (config->fitted[led.led]) {
        return false;
    }
    config->fitted[led.led] = config->fitted[twin_of(config, led.led)] = true;
    colour_channel(board, pixel, channel);
    return true;
}

// A keyboard's table is far shorter than MAX_PIXELS.
void board_put_pixel(board_t *board, const pixel_t *pixel) {
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        fit_channel(board, pixel, channel);
    }
    board->pixels[board->pixel_count++] = *pixel;
}

// No LED is in two pixels, so there is always room.
bool board_add_pixel(board_t *board, const pixel_t *pixel, problem_t *problem) {
    for (size_t channel = 0; channel < pixel->channel_count; channel++) {
        const led_ref_t led = pixel->channels[channel];
        const bool in_matrix_b = is_second_source(&board->chips[led.chip], led.led);
        if (in_matrix_b || !fit_channel(board, pixel, channel)) {
            char name[LED_NAME_SIZE];
            board_led_name(board, led, name);
            return problem_set(problem,
                               in_matrix_b ? "%s is in matrix B; in parallel, use matrix A's names"
                                           : "%s is used twice; an LED belongs to one pixel",
                               name);
        }
    }
    board->pixels[board->pixel_count++] = *pixel;
    return true;
}

void board_remark(board_t *board, remark_kind_t kind, const char *format, ...) {
    for (size_t i = 0; i < board->remark_count; i++) {
        if (board->remarks[i].kind == kind) {
            return;
        }
    }
    board_remark_t *remark = &board->remarks[board->remark_count++];
    remark->kind = kind;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark->text, sizeof remark->text, format, arguments);
    va_end(arguments);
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

// Moves everything up against the top left corner.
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

void led_name(const part_t *part, unsigned led, char name[LED_NAME_SIZE]) {
    snprintf(name, LED_NAME_SIZE, "%s%u-%s%u", part_matrix(part)->row_prefix,
             part_row_of(part, led) + 1, part_matrix(part)->column_prefix,
             part_column_of(part, led));
}

void board_led_name(const board_t *board, led_ref_t led, char name[LED_NAME_SIZE]) {
    const chip_config_t *config = &board->chips[led.chip];
    char plain[LED_NAME_SIZE];
    led_name(part_get(config->part), led.led, plain);
    if (board->chip_count > 1) {
        snprintf(name, LED_NAME_SIZE, "0x%02X:%.10s", config->address, plain);
    } else {
        memcpy(name, plain, LED_NAME_SIZE);
    }
}

static bool take_number(const char **text, const char *prefix, unsigned *number) {
    const size_t length = strlen(prefix);
    if (strncasecmp(*text, prefix, length) != 0 || !isdigit((unsigned char)(*text)[length])) {
        return false;
    }
    char *end;
    const unsigned long value = strtoul(*text + length, &end, 10);
    *number = value <= MAX_LEDS ? (unsigned)value : 0;
    *text = end;
    return true;
}

static int led_named(const part_t *part, const char *name) {
    unsigned row;
    unsigned column;
    const bool valid = take_number(&name, part_matrix(part)->row_prefix, &row) &&
                       (*name == '-' || *name == '_') && *++name != '\0' &&
                       take_number(&name, part_matrix(part)->column_prefix, &column) &&
                       *name == '\0';
    return valid ? part_led_at(part, row, column) : -1;
}

bool board_find_led(const board_t *board, const char *name, led_ref_t *led, problem_t *problem) {
    const char *colon = strchr(name, ':');
    const part_t *tried = NULL;
    size_t matches = 0;
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        char *end;
        if (colon != NULL &&
            (strtoul(name, &end, 0) != board->chips[chip].address || end != colon)) {
            continue;
        }
        tried = part_get(board->chips[chip].part);
        const int index = led_named(tried, colon != NULL ? colon + 1 : name);
        if (index >= 0) {
            *led = (led_ref_t){(uint8_t)chip, (uint16_t)index};
            matches++;
        }
    }
    if (tried == NULL) {
        return problem_set(problem, "no chip is there for '%.40s'; name one with --chip", name);
    }
    if (matches > 1) {
        return problem_set(problem,
                           "several chips have %.20s; put an address in front: 0x%02X:%.20s", name,
                           board->chips[led->chip].address, name);
    }
    char first[LED_NAME_SIZE];
    char last[LED_NAME_SIZE];
    led_name(tried, 0, first);
    led_name(tried, part_led_slots(tried) - 1, last);
    return matches == 1 || problem_set(problem, "there is no LED '%.40s'; an %s has %s to %s", name,
                                       tried->name, first, last);
}
