// QMK squeezes every keyboard's LEDs into 224 by 64, so their true places come from its key layout.
#include <math.h>

#include "sim/board/qmk/keyboard.h"

#define USUAL_KEY_PITCH 16.0
#define SMALL_LED 0.6F

static const cJSON *key_of(const cJSON *layout, const keyboard_led_t *led) {
    const cJSON *key;
    cJSON_ArrayForEach(key, layout) {
        const cJSON *matrix = cJSON_GetObjectItem(key, "matrix");
        if (cJSON_GetArraySize(matrix) == 2 && matrix->child->valueint == led->row &&
            matrix->child->next->valueint == led->column) {
            return key;
        }
    }
    return NULL;
}

// Of a keyboard's layouts, the one with keys for the most LEDs.
static const cJSON *best_layout(const keyboard_t *keyboard) {
    const cJSON *best = NULL;
    size_t most = 0;
    for (size_t file = 0; file < keyboard->json_count; file++) {
        const cJSON *layouts = cJSON_GetObjectItem(keyboard->json[file], "layouts");
        const cJSON *entry;
        cJSON_ArrayForEach(entry, layouts) {
            const cJSON *layout = cJSON_GetObjectItem(entry, "layout");
            size_t count = 0;
            for (size_t led = 0; led < keyboard->led_count; led++) {
                count += key_of(layout, &keyboard->leds[led]) != NULL;
            }
            best = count > most ? layout : best;
            most = count > most ? count : most;
        }
    }
    return best;
}

static float key_units(const cJSON *key, const char *name, double usual, double most) {
    const double value = cJSON_GetNumberValue(cJSON_GetObjectItem(key, name));
    return (float)(fabs(value) <= most && (value > 0 || usual == 0) ? value : usual);
}

// The straight line through the keys' pairs of QMK coordinate and true place, by least squares.
typedef struct {
    double count, from, to, from_squared, product;
} fit_t;

static void fit_add(fit_t *fit, double from, double to) {
    *fit = (fit_t){fit->count + 1, fit->from + from, fit->to + to, fit->from_squared + from * from,
                   fit->product + from * to};
}

static float fit_at(const fit_t *fit, double from) {
    const double spread = fit->count * fit->from_squared - fit->from * fit->from;
    const double slope = spread > 0 ? (fit->count * fit->product - fit->from * fit->to) / spread
                                    : 1 / USUAL_KEY_PITCH;
    return (float)(slope * from +
                   (fit->count > 0 ? (fit->to - slope * fit->from) / fit->count : 0));
}

void keyboard_place_leds(keyboard_t *keyboard) {
    const cJSON *layout = best_layout(keyboard);
    fit_t across = {0};
    fit_t down = {0};
    keyboard_led_t *const end = keyboard->leds + keyboard->led_count;
    for (keyboard_led_t *led = keyboard->leds; led < end; led++) {
        const cJSON *key = key_of(layout, led);
        pixel_t *pixel = &led->pixel;
        if (key != NULL) {
            pixel->shape = SHAPE_KEY;
            pixel->width = key_units(key, "w", 1, 20);
            pixel->height = key_units(key, "h", 1, 20);
            pixel->centre_x = key_units(key, "x", 0, 100) + pixel->width / 2;
            pixel->centre_y = key_units(key, "y", 0, 100) + pixel->height / 2;
            fit_add(&across, pixel->x, pixel->centre_x);
            fit_add(&down, pixel->y, pixel->centre_y);
        }
    }
    for (keyboard_led_t *led = keyboard->leds; led < end; led++) {
        pixel_t *pixel = &led->pixel;
        if (pixel->shape != SHAPE_KEY) {
            pixel->shape = led->underglow ? SHAPE_UNDERGLOW : SHAPE_LED;
            pixel->width = pixel->height = layout == NULL || led->underglow ? 1 : SMALL_LED;
            pixel->centre_x = fit_at(&across, pixel->x);
            pixel->centre_y = fit_at(&down, pixel->y);
        }
    }
}
