// Finds which of QMK's lighting features a keyboard uses (RGB Matrix or LED Matrix), and which part
// drives its LEDs.
#include <string.h>

#include "boards/qmk/keyboard.h"
#include "boards/reading/chip_keys.h"

// Returns the name of the driver that is set for a feature, or null. Until late 2020, the feature's
// _ENABLE variable named the driver, and the value `yes` meant the IS31FL3731.
static const char *driver_of(const keyboard_t *keyboard, const char *feature, bool *enabled) {
    char name[WORD_SIZE];
    upper_case(name, feature, "_ENABLE");
    const char *enable = macro_text(&keyboard->variables, name);
    *enabled = enable != NULL && strcmp(enable, "no") != 0;
    upper_case(name, feature, "_DRIVER");
    const char *driver = keyboard_setting(keyboard, name, feature, "driver");
    if (driver != NULL || !*enabled) {
        return driver;
    }
    if (strcmp(enable, "yes") != 0) {
        return enable;
    }
    return keyboard_json(keyboard, "features", NULL) == NULL ? "IS31FL3731" : NULL;
}

static void find_feature(keyboard_t *keyboard) {
    static const char *const FEATURES[] = {"rgb_matrix", "led_matrix"};
    bool found = false;
    keyboard->feature = FEATURES[0];
    for (size_t i = 0; i < 2 && !found; i++) {
        bool enabled;
        const char *driver = driver_of(keyboard, FEATURES[i], &enabled);
        found = driver != NULL && enabled;
        if (found || (driver != NULL && keyboard->driver[0] == '\0')) {
            keyboard->feature = FEATURES[i];
            upper_case(keyboard->driver, driver, "");
        }
    }
}

// Checks whether a source file that the makefiles list is the code for an LED driver chip, such as
// is31fl3731.c. For a keyboard with its own lighting code, that is how we find out which part it
// has. If the part is simulated, it becomes the keyboard's driver, and this returns false to end
// the search. Any other part is recorded only if the settings name no chip, so that the error
// message can name it.
static bool check_for_driver_file(keyboard_t *keyboard, const char *path, problem_t *problem) {
    (void)problem;
    char driver[WORD_SIZE];
    part_id_t part;
    if (is_driver_file(path, driver)) {
        keyboard->has_own_lighting = find_part(driver, &part);
        if (keyboard->has_own_lighting || !names_a_driver(keyboard->driver)) {
            memcpy(keyboard->driver, driver, WORD_SIZE);
        }
    }
    return !keyboard->has_own_lighting;
}

void keyboard_find_driver(keyboard_t *keyboard) {
    find_feature(keyboard);
    part_id_t part;
    if (!find_part(keyboard->driver, &part)) {
        keyboard->has_custom_driver = keyboard->driver[0] != '\0';
        keyboard_visit_listed_sources(keyboard, check_for_driver_file, NULL);
    }
    char name[WORD_SIZE];
    upper_case(name, keyboard->feature, "_ENABLE");
    macro_define(&keyboard->macros, name, "1");
    upper_case(name, keyboard->feature, "_");
    snprintf(name + strlen(name), WORD_SIZE - strlen(name), "%s", keyboard->driver);
    macro_define(&keyboard->macros, name, "1");
}

// The AW20216S is reported as an SPI driver although its name has no _SPI, because it has no I2C
// interface.
bool keyboard_check_driver(const keyboard_t *keyboard, problem_t *problem) {
    const char *driver = keyboard->driver;
    part_id_t part;
    if (strstr(driver, "_SPI") != NULL || strncmp(driver, "AW20216", strlen("AW20216")) == 0) {
        return problem_set(problem, "its LED driver, %s, is on SPI, and only I2C is simulated",
                           driver);
    }
    return driver[0] == '\0' || find_part(driver, &part) ||
           problem_set(problem, "its LED driver is %s, which is31sim does not simulate", driver);
}
