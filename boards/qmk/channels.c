// Finds a QMK keyboard's chips, and reads its LED table.
//
// The LED table is a C array, such as g_is31fl3733_leds. Each entry has the number of a driver (a
// chip), followed by one channel, or by three for an RGB LED. A channel is QMK's name for one
// output of the chip, such as SW1_CS1. Macros in config.h set each driver's address.
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/arrays.h"
#include "boards/qmk/keyboard.h"
#include "boards/reading/chip_keys.h"

enum { ADDRESS_OFFSETS = 16, PIN_CHOICES = 4 };

// Returns whether a variable's name is that of an LED table for a simulated part, and may set
// `keyboard->driver` to the part that the name includes.
//
// In current QMK trees, the table's name includes the part, as g_is31fl3733_leds does. With the
// older name, g_is31_leds, the part comes from the keyboard's driver setting, such as
// RGB_MATRIX_DRIVER. If the table and the setting name different chips, and either chip is not
// simulated, the setting is used, because shared code may contain tables for several chips.
static bool names_a_table(keyboard_t *keyboard, const char *name) {
    static const char ENDING[] = "_LEDS";
    char middle[WORD_SIZE];
    upper_case(middle, name + strlen("g_"), "");
    char *ending = strrchr(middle, '_');
    if (ending == NULL || strcmp(ending, ENDING) != 0) {
        return false;
    }
    *ending = '\0';
    part_id_t part;
    const bool both_are_simulated = find_part(middle, &part) && find_part(keyboard->driver, &part);
    if (both_are_simulated || (names_a_driver(middle) && !names_a_driver(keyboard->driver))) {
        memcpy(keyboard->driver, middle, WORD_SIZE);
        return find_part(middle, &part);
    }
    return strcmp(middle, "IS31") == 0 && find_part(keyboard->driver, &part);
}

static const char *find_channel_table(keyboard_t *keyboard) {
    for (size_t i = keyboard->source_count; i-- > 0;) {
        for (const char *at = strstr(keyboard->sources[i], "g_"); at != NULL;
             at = strstr(at, "g_")) {
            char name[WORD_SIZE];
            take_word(&at, name);
            if (strstr(name, "_leds") != NULL && initialiser_after(at) != NULL &&
                names_a_table(keyboard, name)) {
                return initialiser_after(at);
            }
        }
    }
    return NULL;
}

// Returns the keyboard's part. QMK uses the same driver for a part and its B version, but only the
// B version has a PWM frequency setting, so a keyboard that sets one must have the B version.
static const part_t *part_of(const keyboard_t *keyboard) {
    char name[WORD_SIZE];
    part_id_t part = 0;
    find_part(keyboard->driver, &part);
    upper_case(name, keyboard->driver, "_PWM_FREQUENCY");
    if (macro_text(&keyboard->macros, name) != NULL ||
        macro_text(&keyboard->macros, "ISSI_PWM_FREQUENCY") != NULL) {
        upper_case(name, keyboard->driver, "B");
        find_part(name, &part);
    }
    return part_get(part);
}

static void define_address(keyboard_t *keyboard, const char *first, const char *second,
                           unsigned address) {
    char name[WORD_SIZE];
    char text[16];
    snprintf(name, sizeof name, "%s_I2C_ADDRESS_%s%s%s", keyboard->driver, first,
             second[0] != '\0' ? "_" : "", second);
    snprintf(text, sizeof text, "%u", address);
    macro_define(&keyboard->macros, name, text);
}

// Defines the address macros from QMK's own headers, such as IS31FL3733_I2C_ADDRESS_GND_VCC. Each
// is named after what the part's one or two address pins are connected to.
static void define_addresses(keyboard_t *keyboard, const part_t *part) {
    static const char *const PINS[PIN_CHOICES] = {"GND", "SCL", "SDA", "VCC"};
    const bool has_two_pins = part->addresses == UINT16_MAX;
    unsigned code = 0;
    for (unsigned address = part->base_address;
         address < part->base_address + (unsigned)ADDRESS_OFFSETS; address++) {
        if (part_answers_at(part, (uint8_t)address)) {
            define_address(keyboard, PINS[has_two_pins ? code / PIN_CHOICES : code % PIN_CHOICES],
                           has_two_pins ? PINS[code % PIN_CHOICES] : "", address);
            if (++code == PIN_CHOICES) {
                define_address(keyboard, "VDDIO", "", address);
            }
        }
    }
}

// Returns a driver's I2C address, or NAN if no macro defines it. Several macro names are tried. The
// last two are those that the lighting code in keyboards/wilba_tech uses.
static double address_of(keyboard_t *keyboard, unsigned driver) {
    char names[5][WORD_SIZE];
    snprintf(names[0], WORD_SIZE, "%s_I2C_ADDRESS_%u", keyboard->driver, driver + 1);
    snprintf(names[1], WORD_SIZE, "DRIVER_ADDR_%u", driver + 1);
    snprintf(names[2], WORD_SIZE, "LED_DRIVER_ADDR_%u", driver + 1);
    snprintf(names[3], WORD_SIZE, "ISSI_ADDR_%u", driver + 1);
    snprintf(names[4], WORD_SIZE, "%s", driver == 0 ? "ISSI_ADDR_DEFAULT" : names[0]);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (macro_text(&keyboard->macros, names[i]) != NULL) {
            return keyboard_number(keyboard, names[i], NAN);
        }
    }
    return NAN;
}

// Finds the index of the chip for a driver's number. The chip is added to the board when its driver
// is first used.
static bool find_chip(keyboard_t *keyboard, double driver, board_t *board, uint8_t *chip,
                      problem_t *problem) {
    const double address =
        driver >= 0 && driver < (double)MAX_DRIVERS ? address_of(keyboard, (unsigned)driver) : NAN;
    if (!(address >= 0 && address <= UINT8_MAX)) {
        return problem_set(problem,
                           "no config.h sets the address of an LED driver; the macro "
                           "%s_I2C_ADDRESS_%g is missing or out of range",
                           keyboard->driver, driver + 1);
    }
    if (board_chip_at(board, (uint8_t)address) < 0) {
        char number[8];
        chip_config_t config;
        snprintf(number, sizeof number, "0x%02X", (unsigned)address);
        if (!chip_config_init(&config, part_of(keyboard)->name, number, problem) ||
            !chip_set_key(&config, "led", "white", problem) ||
            !board_append_chip(board, &config, problem)) {
            return false;
        }
    }
    *chip = (uint8_t)board_chip_at(board, (uint8_t)address);
    return true;
}

// Reads the name of a channel, and finds its LED. Current QMK trees use the datasheets' names, such
// as SW1_CS1 and C1_1. Older trees put the column first, as in CS1_SW1, or use a letter for the
// row, as in A_1.
static bool take_channel(const keyboard_t *keyboard, const char **text, const board_t *board,
                         led_ref_t *led, problem_t *problem) {
    const chip_config_t *config = &board->chips[led->chip];
    const matrix_spec_t *matrix = part_matrix(part_get(config->part));
    char word[WORD_SIZE];
    char name[3 * WORD_SIZE];
    take_word(text, word);
    const char *second = strchr(word, '_');
    const size_t prefix = strlen(matrix->column_prefix);
    if (prefix > 0 && isupper((unsigned char)word[0]) && second == word + 1) {
        snprintf(name, sizeof name, "%u:%s%d-%s%s", config->address, matrix->row_prefix,
                 word[0] - 'A' + 1, matrix->column_prefix, second + 1);
    } else if (prefix > 0 && second != NULL && strncmp(word, matrix->column_prefix, prefix) == 0) {
        snprintf(name, sizeof name, "%u:%s-%.*s", config->address, second + 1, (int)(second - word),
                 word);
    } else {
        snprintf(name, sizeof name, "%u:%s", config->address, word);
    }
    return board_find_led(board, name, led, problem) ||
           problem_set(problem, "'%s' is not the name of an output of the %s", word,
                       keyboard->driver);
}

// Returns whether a table entry is for an LED that is not on one of our chips. A keyboard with its
// own lighting code may list such LEDs, for example a WS2812 strip, under a driver number that has
// no address.
static bool is_on_another_kind_of_chip(keyboard_t *keyboard, double driver, const board_t *board) {
    return keyboard->has_own_lighting && board->chip_count > 0 && driver >= 1 &&
           driver < (double)MAX_DRIVERS && isnan(address_of(keyboard, (unsigned)driver));
}

static bool take_entry(keyboard_t *keyboard, const char **text, board_t *board,
                       problem_t *problem) {
    keyboard_led_t *led = &keyboard->leds[keyboard->led_count];
    pixel_t *pixel = &led->pixel;
    uint8_t chip = 0;
    if (!take_symbol(text, "{")) {
        return problem_set(problem, "the entry must have the form {driver, channels}");
    }
    const double driver = evaluate(&keyboard->macros, text);
    if (is_on_another_kind_of_chip(keyboard, driver, board)) {
        while (take_symbol(text, ",")) {
            *text += item_length(*text);
        }
        return take_symbol(text, "}") ||
               problem_set(problem, "the entry must have the form {driver, channels}");
    }
    if (!find_chip(keyboard, driver, board, &chip, problem)) {
        return false;
    }
    led->driver = (unsigned)driver;
    while (take_symbol(text, ",") && pixel->channel_count < 3 &&
           !(take_symbol(text, "") && **text == '}')) {
        pixel->channels[pixel->channel_count].chip = chip;
        if (!take_channel(keyboard, text, board, &pixel->channels[pixel->channel_count++],
                          problem)) {
            return false;
        }
    }
    return (take_symbol(text, "}") && pixel->channel_count % 2 == 1) ||
           problem_set(problem, "the entry must have one channel, or three for an RGB LED, after "
                                "the driver's number");
}

static bool read_table(keyboard_t *keyboard, const char *text, board_t *board, problem_t *problem) {
    for (; !take_symbol(&text, "}"); take_symbol(&text, ",")) {
        if (keyboard->led_count == MAX_KEYBOARD_LEDS) {
            return problem_set(problem, "the keyboard's LED table has more than %d entries",
                               MAX_KEYBOARD_LEDS);
        }
        if (!take_entry(keyboard, &text, board, problem)) {
            return problem_set(problem,
                               "in entry %zu of the keyboard's LED table, counting from 0: %s",
                               keyboard->led_count, problem->message);
        }
        keyboard->led_count++;
    }
    return keyboard->led_count > 0 || problem_set(problem, "the keyboard's LED table is empty");
}

// Adds the chips that have no LED in the table, because the firmware still sets those up. Older
// trees state the number of drivers in DRIVER_COUNT. Without that macro, every driver that has a
// valid address is added.
static bool add_counted_chips(keyboard_t *keyboard, board_t *board, problem_t *problem) {
    const double count = keyboard_number(keyboard, "DRIVER_COUNT", MAX_DRIVERS);
    uint8_t chip;
    bool valid = board->chip_count > 0 || find_chip(keyboard, 0, board, &chip, problem);
    for (unsigned driver = 0; valid && driver < MAX_DRIVERS && driver < count; driver++) {
        const double address = address_of(keyboard, driver);
        if (address >= 0 && address <= UINT8_MAX &&
            part_answers_at(part_of(keyboard), (uint8_t)address)) {
            valid = find_chip(keyboard, driver, board, &chip, problem);
        }
    }
    return valid;
}

static bool read_chips(keyboard_t *keyboard, const char *table, board_t *board,
                       problem_t *problem) {
    if (table == NULL && keyboard->driver[0] == '\0') {
        return problem_set(problem,
                           "the files in this folder name no LED driver, and contain no LED table");
    }
    if (table == NULL && !keyboard->has_own_lighting) {
        return problem_set(
            problem,
            "no LED table for the %s was found in the keyboard's C files or in its default keymap; "
            "if another keymap has the table, pass that keymap's folder to --board",
            keyboard->driver);
    }
    define_addresses(keyboard, part_of(keyboard));
    return (table == NULL || read_table(keyboard, table, board, problem)) &&
           add_counted_chips(keyboard, board, problem);
}

bool keyboard_read_channels(keyboard_t *keyboard, board_t *board, problem_t *problem) {
    const char *table = find_channel_table(keyboard);
    if (table == NULL && !keyboard->has_own_lighting) {
        if (!keyboard_read_keymap_sources(keyboard, problem)) {
            return false;
        }
        table = find_channel_table(keyboard);
    }
    if (!keyboard_check_driver(keyboard, problem)) {
        return false;
    }
    // If the files contain a mistake, report that in preference to a missing table or address,
    // because the mistake may be the cause.
    const bool valid = read_chips(keyboard, table, board, problem);
    return issues_check_no_mistake(keyboard->issues, problem) && valid;
}
