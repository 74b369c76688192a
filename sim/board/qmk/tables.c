// A keyboard's three tables: the drivers' addresses, each LED's channels, and its position.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/board/qmk/keyboard.h"

enum { MAX_DRIVERS = 4, FLAG_UNDERGLOW = 2, NO_LED = 255 };

static const char *find_table(const keyboard_t *keyboard, const char *name) {
    for (size_t i = keyboard->source_count; i-- > 0;) {
        const char *table = find_initialiser(keyboard->sources[i], name);
        if (table != NULL) {
            return table;
        }
    }
    return NULL;
}

// A current table names its part; an older one leaves that to the driver setting.
static const char *find_channel_table(keyboard_t *keyboard, problem_t *problem) {
    static const char *const NUMBERS[] = {"3731", "3733", "3736", "3737"};
    for (size_t i = 0; i < sizeof NUMBERS / sizeof NUMBERS[0]; i++) {
        char name[WORD_SIZE];
        snprintf(name, sizeof name, "g_is31fl%s_leds", NUMBERS[i]);
        const char *table = find_table(keyboard, name);
        if (table == NULL && strstr(keyboard->driver, NUMBERS[i]) != NULL) {
            table = find_table(keyboard, "g_is31_leds");
        }
        if (table != NULL) {
            snprintf(keyboard->driver, WORD_SIZE, "IS31FL%s", NUMBERS[i]);
            return table;
        }
    }
    problem_set(problem,
                "its C files have no LED table for an IS31FL3731, 3733, 3736 or 3737 (its driver "
                "is %s); if it has revisions, give the folder of one",
                keyboard->driver[0] != '\0' ? keyboard->driver : "not named");
    return NULL;
}

static void define_number(macros_t *macros, const char *name, unsigned value) {
    char text[16];
    snprintf(text, sizeof text, "%u", value);
    macro_define(macros, name, text);
}

// What QMK's own headers would give.
static void define_constants(keyboard_t *keyboard) {
    static const char *const PINS[] = {"GND", "SCL", "SDA", "VCC"};
    char name[WORD_SIZE];
    const bool is_3731 = strcmp(keyboard->driver, "IS31FL3731") == 0;
    for (unsigned code = 0; code < 16; code++) {
        snprintf(name, sizeof name, "%s_I2C_ADDRESS_%s_%s", keyboard->driver, PINS[code / 4],
                 PINS[code % 4]);
        define_number(&keyboard->macros, name, 0x50 + code);
    }
    for (unsigned code = 0; code < 4; code++) {
        snprintf(name, sizeof name, "%s_I2C_ADDRESS_%s", keyboard->driver, PINS[code]);
        define_number(&keyboard->macros, name, is_3731 ? 0x74 + code : 0x50 + 5 * code);
    }
    define_number(&keyboard->macros, "NO_LED", NO_LED);
}

static double address_of(const keyboard_t *keyboard, unsigned driver) {
    char names[3][WORD_SIZE];
    snprintf(names[0], WORD_SIZE, "%s_I2C_ADDRESS_%u", keyboard->driver, driver + 1);
    snprintf(names[1], WORD_SIZE, "DRIVER_ADDR_%u", driver + 1);
    snprintf(names[2], WORD_SIZE, "LED_DRIVER_ADDR_%u", driver + 1);
    for (size_t i = 0; i < 3; i++) {
        const char *text = macro_text(&keyboard->macros, names[i]);
        if (text != NULL) {
            return evaluate(&keyboard->macros, &text);
        }
    }
    return NAN;
}

// A chip joins the board when the table first uses it.
static bool take_driver(const keyboard_t *keyboard, const char **text, board_t *board,
                        uint8_t *chip, problem_t *problem) {
    const double driver = evaluate(&keyboard->macros, text);
    const double address =
        driver >= 0 && driver < MAX_DRIVERS ? address_of(keyboard, (unsigned)driver) : NAN;
    if (!(address >= 0 && address <= UINT8_MAX)) {
        return problem_set(problem,
                           "no config.h gives the address of its driver, %s_I2C_ADDRESS_%g",
                           keyboard->driver, driver + 1);
    }
    if (board_chip_at(board, (uint8_t)address) < 0) {
        char number[8];
        chip_config_t config;
        snprintf(number, sizeof number, "0x%02X", (unsigned)address);
        if (!chip_config_init(&config, keyboard->driver, number, problem) ||
            !chip_set_key(&config, "led", "white", problem) ||
            !board_append_chip(board, &config, problem)) {
            return false;
        }
    }
    *chip = (uint8_t)board_chip_at(board, (uint8_t)address);
    return true;
}

// SW1_CS1 and C1_1 are the datasheet's names; the older A_1 to L_16 have a letter for the SW line.
static bool take_channel(const keyboard_t *keyboard, const char **text, const board_t *board,
                         led_ref_t *led, problem_t *problem) {
    char word[WORD_SIZE];
    char name[2 * WORD_SIZE];
    take_word(text, word);
    const char *alias = macro_text(&keyboard->macros, word);
    if (alias != NULL) {
        take_word(&alias, word);
    }
    const uint8_t address = board->chips[led->chip].address;
    if (word[0] >= 'A' && word[0] <= 'L' && word[1] == '_') {
        snprintf(name, sizeof name, "%u:SW%d-CS%s", address, word[0] - 'A' + 1, word + 2);
    } else {
        snprintf(name, sizeof name, "%u:%s", address, word);
    }
    return board_find_led(board, name, led, problem) ||
           problem_set(problem, "'%s' is no channel of an %s", word, keyboard->driver);
}

static bool take_entry(keyboard_t *keyboard, const char **text, board_t *board,
                       problem_t *problem) {
    pixel_t *pixel = &keyboard->leds[keyboard->led_count].pixel;
    uint8_t chip = 0;
    if (!take_symbol(text, "{")) {
        return problem_set(problem, "expected {driver, channels}");
    }
    if (!take_driver(keyboard, text, board, &chip, problem)) {
        return false;
    }
    while (take_symbol(text, ",") && pixel->channel_count < 3) {
        pixel->channels[pixel->channel_count].chip = chip;
        if (!take_channel(keyboard, text, board, &pixel->channels[pixel->channel_count++],
                          problem)) {
            return false;
        }
    }
    return (take_symbol(text, "}") && pixel->channel_count % 2 == 1) ||
           problem_set(problem, "expected one channel or three");
}

static bool read_channels(keyboard_t *keyboard, const char *text, board_t *board,
                          problem_t *problem) {
    for (; !take_symbol(&text, "}"); take_symbol(&text, ",")) {
        if (keyboard->led_count == MAX_KEYBOARD_LEDS) {
            return problem_set(problem, "its LED table is longer than four chips can drive");
        }
        if (!take_entry(keyboard, &text, board, problem)) {
            return problem_set(problem, "entry %zu of its LED table: %s", keyboard->led_count,
                               problem->message);
        }
        keyboard->leds[keyboard->led_count++].row = -1;
    }
    return true;
}

// Reads `{a, b, ...}`, and a comma after it. Returns how many values there were, or -1.
static int take_numbers(const keyboard_t *keyboard, const char **text, double *values, int room) {
    int count = 0;
    if (!take_symbol(text, "{")) {
        return -1;
    }
    for (; !take_symbol(text, "}"); take_symbol(text, ",")) {
        const char *before = *text;
        const double value = evaluate(&keyboard->macros, text);
        if (*text == before || count == room) {
            return -1;
        }
        values[count++] = value;
    }
    take_symbol(text, ",");
    return count;
}

static bool set_position(keyboard_t *keyboard, size_t index, double x, double y) {
    if (!(x >= 0 && x <= INT16_MAX && y >= 0 && y <= INT16_MAX)) {
        return false;
    }
    if (index < keyboard->led_count) {
        keyboard->leds[index].pixel.x = (int16_t)x;
        keyboard->leds[index].pixel.y = (int16_t)y;
    }
    return true;
}

// g_led_config: the switch matrix's LED indices, then the positions, then the flags. Returns how
// many positions there are; 0 if they cannot be read.
static size_t read_c_positions(keyboard_t *keyboard, const char *text) {
    double values[MAX_KEYBOARD_LEDS];
    int count;
    take_symbol(&text, "{");
    for (int row = 0; (count = take_numbers(keyboard, &text, values, MAX_KEYBOARD_LEDS)) >= 0;
         row++) {
        for (int column = 0; column < count; column++) {
            if (values[column] >= 0 && values[column] < fmin((double)keyboard->led_count, NO_LED)) {
                keyboard->leds[(size_t)values[column]].row = row;
                keyboard->leds[(size_t)values[column]].column = column;
            }
        }
    }
    if (!take_symbol(&text, "}") || !take_symbol(&text, ",") || !take_symbol(&text, "{")) {
        return 0;
    }
    size_t positions = 0;
    while (take_numbers(keyboard, &text, values, 2) == 2 &&
           set_position(keyboard, positions, values[0], values[1])) {
        positions++;
    }
    if (!take_symbol(&text, "}")) {
        return 0;
    }
    take_symbol(&text, ",");
    count = take_numbers(keyboard, &text, values, MAX_KEYBOARD_LEDS);
    for (int led = 0; led < count; led++) {
        keyboard->leds[led].underglow = values[led] == FLAG_UNDERGLOW;
    }
    return positions;
}

static size_t read_json_positions(keyboard_t *keyboard) {
    const cJSON *layout = keyboard_json(keyboard, keyboard->feature, "layout");
    size_t positions = 0;
    for (const cJSON *item = layout != NULL ? layout->child : NULL;
         item != NULL && positions < MAX_KEYBOARD_LEDS; item = item->next) {
        if (!set_position(keyboard, positions, cJSON_GetNumberValue(cJSON_GetObjectItem(item, "x")),
                          cJSON_GetNumberValue(cJSON_GetObjectItem(item, "y")))) {
            return 0;
        }
        keyboard_led_t *led = &keyboard->leds[positions++];
        const cJSON *matrix = cJSON_GetObjectItem(item, "matrix");
        if (cJSON_GetArraySize(matrix) == 2) {
            led->row = matrix->child->valueint;
            led->column = matrix->child->next->valueint;
        }
        led->underglow = cJSON_GetNumberValue(cJSON_GetObjectItem(item, "flags")) == FLAG_UNDERGLOW;
    }
    return positions;
}

// Each half of a split keyboard has a bus of its own; the board is the left one.
static void keep_left_half(keyboard_t *keyboard, board_t *board) {
    const cJSON *counts = keyboard_json(keyboard, keyboard->feature, "split_count");
    const char *macro = macro_text(
        &keyboard->macros, keyboard->feature[0] == 'r' ? "RGB_MATRIX_SPLIT" : "LED_MATRIX_SPLIT");
    const double left = macro != NULL && take_symbol(&macro, "{")
                            ? evaluate(&keyboard->macros, &macro)
                            : cJSON_GetNumberValue(cJSON_GetArrayItem(counts, 0));
    if (left >= 1 && left <= (double)keyboard->led_count) {
        keyboard->led_count = (size_t)left;
        snprintf(board->name + strlen(board->name), sizeof board->name - strlen(board->name),
                 " (left half)");
    }
}

bool keyboard_read_tables(keyboard_t *keyboard, board_t *board, problem_t *problem) {
    const char *channels = find_channel_table(keyboard, problem);
    if (channels == NULL) {
        return false;
    }
    define_constants(keyboard);
    if (!read_channels(keyboard, channels, board, problem)) {
        return false;
    }
    keep_left_half(keyboard, board);
    const char *config = find_table(keyboard, "g_led_config");
    const size_t positions =
        config != NULL ? read_c_positions(keyboard, config) : read_json_positions(keyboard);
    if (positions < keyboard->led_count) {
        keyboard->led_count = positions; // QMK draws only on the LEDs that have one
    }
    return keyboard->led_count > 0 || problem_set(problem, "no LED positions can be read from %s",
                                                  config != NULL ? "g_led_config" : "its JSON");
}
