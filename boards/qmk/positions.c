// Reads each LED's QMK coordinates, and which key it lights. They come from g_led_config in the C
// files if that exists, and otherwise from the JSON.
#include "boards/qmk/keyboard.h"
#include "boards/qmk/languages/hjson.h"

enum { FLAG_UNDERGLOW = 2, NO_LED = 255 };

static bool set_position(keyboard_t *keyboard, size_t index, double x, double y) {
    if (index == MAX_KEYBOARD_LEDS || !(x >= 0 && x <= INT16_MAX && y >= 0 && y <= INT16_MAX)) {
        return false;
    }
    keyboard->leds[index].pixel.x = (int16_t)x;
    keyboard->leds[index].pixel.y = (int16_t)y;
    return true;
}

static void note_switch(void *context, unsigned row, unsigned column, const char *item) {
    keyboard_t *keyboard = context;
    const double led = evaluate(&keyboard->macros, &item);
    if (led >= 0 && led < (double)NO_LED) {
        key_set_put(&keyboard->leds[(size_t)led].places, row, column, true);
    }
}

// Reads up to the opening brace of the next member of a struct's initialiser, skipping a comma and
// a designator such as `.point =`. Returns false if there is no brace.
static bool take_member(const char **text) {
    char name[WORD_SIZE];
    take_symbol(text, ",");
    if (take_symbol(text, ".") && take_word(text, name)) {
        take_symbol(text, "=");
    }
    return take_symbol(text, "{");
}

// Reads one LED's position, such as {3, 4} or {.y = 1}. As in C, a coordinate that is left out is
// 0.
static bool take_position(keyboard_t *keyboard, const char **text, size_t index) {
    double place[2] = {0, 0};
    if (!take_symbol(text, "{")) {
        return false;
    }
    for (size_t axis = 0; !take_symbol(text, "}"); axis++) {
        if (take_symbol(text, ".x")) {
            axis = 0;
        } else if (take_symbol(text, ".y")) {
            axis = 1;
        }
        if (axis > 1) {
            return false;
        }
        take_symbol(text, "=");
        place[axis] = evaluate(&keyboard->macros, text);
        if (!take_symbol(text, ",") && **text != '}') {
            return false;
        }
    }
    return set_position(keyboard, index, place[0], place[1]);
}

static void read_flags(keyboard_t *keyboard, const char *text) {
    for (size_t led = 0; led < MAX_KEYBOARD_LEDS; led++) {
        const char *item = text;
        keyboard->leds[led].underglow =
            evaluate(&keyboard->macros, &item) == (double)FLAG_UNDERGLOW;
        text += item_length(text);
        if (!take_symbol(&text, ",")) {
            return;
        }
    }
}

// Reads g_led_config, whose three members are the LED index for each key, the LEDs' positions and
// the LEDs' flags. Returns the number of positions, or 0 if they cannot be read.
static size_t read_c_positions(keyboard_t *keyboard, const char *text) {
    macro_define(&keyboard->macros, "LED_FLAG_UNDERGLOW", "2");
    if (take_member(&text)) {
        text = visit_matrix(text, note_switch, keyboard);
    } else { // The member is a LAYOUT macro that only QMK's build defines, so skip it.
        text += item_length(text);
    }
    if (!take_member(&text)) {
        return 0;
    }
    size_t count = 0;
    for (; !take_symbol(&text, "}"); take_symbol(&text, ",")) {
        if (!take_position(keyboard, &text, count++)) {
            return 0;
        }
    }
    if (take_member(&text)) {
        read_flags(keyboard, text);
    }
    return count;
}

// Returns an LED's x or y from the JSON. As in QMK's build, a coordinate that is left out is 0.
static double json_coordinate(const cJSON *led, const char *axis) {
    const cJSON *item = cJSON_GetObjectItem(led, axis);
    return item == NULL && cJSON_IsObject(led) ? 0 : hjson_number(item);
}

static size_t read_json_positions(keyboard_t *keyboard) {
    const cJSON *layout = keyboard_json(keyboard, keyboard->feature, "layout");
    size_t count = 0;
    const cJSON *item;
    cJSON_ArrayForEach(item, layout) {
        if (!set_position(keyboard, count, json_coordinate(item, "x"),
                          json_coordinate(item, "y"))) {
            return 0;
        }
        keyboard_led_t *led = &keyboard->leds[count++];
        uint8_t row;
        uint8_t column;
        if (json_matrix_place(item, &row, &column)) {
            key_set_put(&led->places, row, column, true);
        }
        led->underglow = hjson_number(cJSON_GetObjectItem(item, "flags")) == (double)FLAG_UNDERGLOW;
    }
    return count;
}

size_t keyboard_read_positions(keyboard_t *keyboard) {
    for (size_t i = keyboard->source_count; i-- > 0;) {
        const char *config = find_initialiser(keyboard->sources[i], "g_led_config");
        if (config != NULL) {
            return read_c_positions(keyboard, config);
        }
    }
    return read_json_positions(keyboard);
}
