// Decides where a QMK keyboard's keys and LEDs are drawn.
//
// QMK scales every keyboard's LED coordinates to 224 by 64, so they do not show the keyboard's real
// shape. The key layouts in the JSON do, so we choose the layout that best matches the LEDs. An LED
// that lights a key is drawn as that keycap. To place the other LEDs, we fit a straight line on
// each axis that maps QMK's coordinates to the keys' real positions.
#include <math.h>
#include <string.h>

#include "boards/qmk/keyboard.h"

#define USUAL_KEY_PITCH 16.0
#define SMALL_LED 0.6F

// How far outside a keycap an LED can be, in key widths, and still count as lighting that key.
#define NEAR_A_KEY 0.45F

static key_set_t lit_places(const keyboard_t *keyboard) {
    key_set_t lit = {0};
    for (size_t led = 0; led < keyboard->led_count; led++) {
        for (size_t row = 0; row < MAX_MATRIX_WIRES; row++) {
            lit.rows[row] |= keyboard->leds[led].places.rows[row];
        }
    }
    return lit;
}

// Scores how well a key layout matches the LEDs. The criteria, most important first, are:
// 1. The most keys that have an LED.
// 2. The fewest keys without an LED. This counts only if most of the keys have one.
// 3. Being the layout that the keymap uses.
// A layout scores 0 if none of its keys has a position in the switch matrix.
static size_t score_of(const key_layout_t *layout, const key_set_t *lit, bool is_keymaps) {
    size_t placed = 0;
    size_t with_led = 0;
    for (const board_key_t *key = layout->keys; key < layout->keys + layout->count; key++) {
        placed += key->row != NO_ROW;
        with_led += key->row != NO_ROW && key_set_has(lit, key->row, key->column);
    }
    const size_t fit = 2 * with_led > placed ? MAX_KEYS - (placed - with_led) : 0;
    return placed == 0 ? 0 : 1 + is_keymaps + 2 * (fit + (MAX_KEYS + 1) * with_led);
}

static void read_best_layout(keyboard_t *keyboard, key_layout_t *best) {
    const key_set_t lit = lit_places(keyboard);
    size_t highest = 0;
    best->count = 0;
    for (size_t file = 0; file < keyboard->json_count; file++) {
        const cJSON *layouts = cJSON_GetObjectItem(keyboard->json[file], "layouts");
        const cJSON *entry;
        cJSON_ArrayForEach(entry, layouts) {
            key_layout_t layout;
            keyboard_read_layout(keyboard, entry, &layout);
            const size_t score = score_of(&layout, &lit, entry == keyboard->keymap.layout);
            if (score > highest) {
                highest = score;
                *best = layout;
            }
        }
    }
}

// Adds a key to the switch matrix, with its legend from the keymap. On a split keyboard, the rows
// that have no pins belong to the other half, so their keys are left out.
static void add_key(const keyboard_t *keyboard, switch_matrix_t *matrix, board_key_t key,
                    key_set_t *added) {
    const bool in_other_half =
        keyboard->is_split && matrix->wiring != WIRING_UNKNOWN && key.row >= matrix->row_count;
    if (key.row == NO_ROW || in_other_half || key_set_has(added, key.row, key.column) ||
        matrix->key_count == MAX_KEYS) {
        return;
    }
    const board_key_t *named = &keyboard->keymap.keys[key.row][key.column];
    key.usage = named->usage;
    memcpy(key.legend, named->legend, sizeof key.legend);
    key_set_put(added, key.row, key.column, true);
    matrix->keys[matrix->key_count++] = key;
}

// A key that is in the keymap but not in the chosen layout is added too. It is not drawn, but it
// can be typed.
void keyboard_place_keys(keyboard_t *keyboard, switch_matrix_t *matrix) {
    key_layout_t layout;
    key_set_t added = {0};
    read_best_layout(keyboard, &layout);
    for (size_t i = 0; i < layout.count; i++) {
        add_key(keyboard, matrix, layout.keys[i], &added);
    }
    for (unsigned row = 0; row < MAX_MATRIX_WIRES; row++) {
        for (unsigned column = 0; column < MAX_MATRIX_WIRES; column++) {
            if (keyboard->keymap.keys[row][column].usage != USAGE_NONE) {
                add_key(keyboard, matrix,
                        (board_key_t){.row = (uint8_t)row, .column = (uint8_t)column}, &added);
            }
        }
    }
}

// The running sums for a least-squares fit of a straight line, which maps a QMK coordinate (`from`)
// to a real position (`to`).
typedef struct {
    double count, from, to, from_squared, product;
} line_fit_t;

static void fit_add(line_fit_t *fit, double from, double to) {
    *fit = (line_fit_t){fit->count + 1, fit->from + from, fit->to + to,
                        fit->from_squared + from * from, fit->product + from * to};
}

static float fit_at(const line_fit_t *fit, double from) {
    const double spread = fit->count * fit->from_squared - fit->from * fit->from;
    const double slope = spread > 0 ? (fit->count * fit->product - fit->from * fit->to) / spread
                                    : 1 / USUAL_KEY_PITCH;
    return (float)(slope * from +
                   (fit->count > 0 ? (fit->to - slope * fit->from) / fit->count : 0));
}

static bool lights(const keyboard_led_t *led, const board_key_t *key) {
    return key->width > 0 && led->pixel.channel_count > 0 &&
           key_set_has(&led->places, key->row, key->column);
}

// Gives every LED a position and the shape of a plain or underglow LED. On each axis, a
// least-squares fit over the LEDs that light keys converts QMK's coordinates to real positions.
// light_key later turns some of the LEDs into keycaps.
static void place_by_fit(keyboard_t *keyboard, const switch_matrix_t *matrix) {
    line_fit_t across = {0};
    line_fit_t down = {0};
    keyboard_led_t *const end = keyboard->leds + keyboard->led_count;
    for (const keyboard_led_t *led = keyboard->leds; led < end; led++) {
        for (const board_key_t *key = matrix->keys; key < matrix->keys + matrix->key_count; key++) {
            if (lights(led, key)) {
                fit_add(&across, led->pixel.x, key->centre_x);
                fit_add(&down, led->pixel.y, key->centre_y);
            }
        }
    }
    for (keyboard_led_t *led = keyboard->leds; led < end; led++) {
        pixel_t *pixel = &led->pixel;
        pixel->shape = led->underglow ? SHAPE_UNDERGLOW : SHAPE_LED;
        pixel->width = pixel->height = across.count == 0 || led->underglow ? 1 : SMALL_LED;
        pixel->centre_x = fit_at(&across, pixel->x);
        pixel->centre_y = fit_at(&down, pixel->y);
    }
}

static float distance(const pixel_t *pixel, const board_key_t *key) {
    return hypotf(pixel->centre_x - key->centre_x, pixel->centre_y - key->centre_y);
}

static bool is_near(const pixel_t *pixel, const board_key_t *key) {
    return fabsf(pixel->centre_x - key->centre_x) < key->width / 2 + NEAR_A_KEY &&
           fabsf(pixel->centre_y - key->centre_y) < key->height / 2 + NEAR_A_KEY;
}

// Of the LEDs that are assigned to a key, draws the nearest as the keycap. Returns false if the key
// has no LED. A wide key may have several LEDs under it, so the user is told of a further LED only
// if it is far from the key.
static bool light_key(keyboard_t *keyboard, const board_key_t *key, board_t *board) {
    keyboard_led_t *const end = keyboard->leds + keyboard->led_count;
    keyboard_led_t *nearest = NULL;
    for (keyboard_led_t *led = keyboard->leds; led < end; led++) {
        if (lights(led, key) && led->pixel.shape != SHAPE_KEY &&
            (nearest == NULL || distance(&led->pixel, key) < distance(&nearest->pixel, key))) {
            nearest = led;
        }
    }
    if (nearest == NULL) {
        return false;
    }
    for (const keyboard_led_t *led = keyboard->leds; led < end; led++) {
        if (led != nearest && lights(led, key) && led->pixel.shape == SHAPE_LED &&
            !is_near(&led->pixel, key)) {
            board_remark(board, REMARK_PLACE_TWICE,
                         "The keyboard's files assign the key at %u,%u of the switch matrix to "
                         "both LED %td and LED %td, which are too far apart to be under one key.",
                         key->row, key->column, nearest - keyboard->leds, led - keyboard->leds);
        }
    }
    nearest->pixel.shape = SHAPE_KEY;
    nearest->pixel.width = key->width;
    nearest->pixel.height = key->height;
    nearest->pixel.centre_x = key->centre_x;
    nearest->pixel.centre_y = key->centre_y;
    return true;
}

bool keyboard_place_leds(keyboard_t *keyboard, board_t *board) {
    const switch_matrix_t *matrix = &board->matrix;
    bool any_lit = false;
    place_by_fit(keyboard, matrix);
    for (size_t i = 0; i < matrix->key_count; i++) {
        any_lit = light_key(keyboard, &matrix->keys[i], board) || any_lit;
    }
    return any_lit;
}
