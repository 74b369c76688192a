// Opens a QMK keyboard: reads its JSON files, makefiles and config.h files, and combines their
// settings as QMK's build would.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "boards/qmk/keyboard.h"
#include "boards/qmk/languages/hjson.h"

static bool read_json(keyboard_t *keyboard, const char *folder, const char *name,
                      problem_t *problem) {
    char path[PATH_MAX];
    return !folder_has(folder, name, path) ||
           (keyboard->json[keyboard->json_count++] = hjson_read(path, problem)) != NULL;
}

const cJSON *keyboard_json(const keyboard_t *keyboard, const char *outer, const char *inner) {
    for (size_t i = keyboard->json_count; i-- > 0;) {
        const cJSON *item = cJSON_GetObjectItem(keyboard->json[i], outer);
        item = inner != NULL ? cJSON_GetObjectItem(item, inner) : item;
        if (item != NULL) {
            return item;
        }
    }
    return NULL;
}

const char *keyboard_setting(const keyboard_t *keyboard, const char *variable, const char *outer,
                             const char *inner) {
    const char *text = macro_text(&keyboard->variables, variable);
    return text != NULL ? text : cJSON_GetStringValue(keyboard_json(keyboard, outer, inner));
}

double keyboard_number(keyboard_t *keyboard, const char *macro, double otherwise) {
    const char *const body = macro_text(&keyboard->macros, macro);
    const char *text = body;
    const double value = body != NULL ? evaluate(&keyboard->macros, &text) : otherwise;
    if (body != NULL && isnan(value)) {
        issues_note_mistake(keyboard->issues,
                            "the value of %s, '%.80s', cannot be evaluated; is31sim understands "
                            "only numbers and macros that the keyboard's own files define",
                            macro, body + strspn(body, " \t"));
    }
    return value;
}

static bool read_rules(keyboard_t *keyboard, const char *folder, const char *name,
                       problem_t *problem) {
    char path[PATH_MAX];
    return !folder_has(folder, name, path) || makefile_read(&keyboard->make, path, problem);
}

// Sets a FEATURE_ENABLE make variable and macro for each entry of the JSON's `features`, unless
// that variable is already set.
static void enable_features(keyboard_t *keyboard, const cJSON *features) {
    const cJSON *feature;
    cJSON_ArrayForEach(feature, features) {
        char name[WORD_SIZE];
        upper_case(name, feature->string != NULL ? feature->string : "", "_ENABLE");
        if (macro_text(&keyboard->variables, name) == NULL) {
            macro_define(&keyboard->variables, name, cJSON_IsTrue(feature) ? "yes" : "no");
            macro_define(&keyboard->macros, name, cJSON_IsTrue(feature) ? "1" : NULL);
        }
    }
}

// Defines the names that QMK derives from the keyboard's path. For keyboards/a/b, those are the
// macros KEYBOARD_a and KEYBOARD_a_b, and the make variable KEYBOARD with the value a/b.
static void define_names(keyboard_t *keyboard) {
    char name[WORD_SIZE] = "KEYBOARD";
    for (size_t i = 0; i < keyboard->folders.count; i++) {
        snprintf(name + strlen(name), WORD_SIZE - strlen(name), "_%s",
                 folder_name(&keyboard->folders, i));
        macro_define(&keyboard->macros, name, "1");
    }
    macro_define(&keyboard->variables, "KEYBOARD", folders_keyboard_name(&keyboard->folders));
    macro_define(&keyboard->variables, "TOP_DIR", ".");
}

static void define_unless_defined(keyboard_t *keyboard, const char *name, const char *text) {
    if (macro_text(&keyboard->macros, name) == NULL) {
        macro_define(&keyboard->macros, name, text);
    }
}

static void define_size(keyboard_t *keyboard, const char *name, const char *axis) {
    const double stated = hjson_number(keyboard_json(keyboard, "matrix_size", axis));
    const int pins = cJSON_GetArraySize(keyboard_json(keyboard, "matrix_pins", axis));
    char text[WORD_SIZE];
    snprintf(text, sizeof text, "%d", stated >= 1 && stated <= UINT8_MAX ? (int)stated : pins);
    define_unless_defined(keyboard, name, text[0] != '0' ? text : NULL);
}

// Defines the macros from QMK's own headers and build that keyboards are known to test in #if. Any
// other macro of QMK's counts as 0 in a condition.
static void define_qmk_macros(keyboard_t *keyboard) {
    static const char *const CONSTANTS[][2] = {{"true", "1"},  {"false", "0"},   {"TRUE", "1"},
                                               {"FALSE", "0"}, {"COL2ROW", "0"}, {"ROW2COL", "1"}};
    for (size_t i = 0; i < COUNT_OF(CONSTANTS); i++) {
        define_unless_defined(keyboard, CONSTANTS[i][0], CONSTANTS[i][1]);
    }
    define_unless_defined(keyboard, "DIODE_DIRECTION",
                          cJSON_GetStringValue(keyboard_json(keyboard, "diode_direction", NULL)));
    define_size(keyboard, "MATRIX_ROWS", "rows");
    define_size(keyboard, "MATRIX_COLS", "cols");
}

static bool read_json_and_rules(keyboard_t *keyboard, problem_t *problem) {
    folders_t *folders = &keyboard->folders;
    bool valid = true;
    for (size_t i = 0; valid && i < folders->count; i++) {
        valid = read_json(keyboard, folders->paths[i], "info.json", problem) &&
                read_json(keyboard, folders->paths[i], "keyboard.json", problem) &&
                read_rules(keyboard, folders->paths[i], "rules.mk", problem);
    }
    for (size_t i = keyboard->json_count; i-- > 0;) {
        enable_features(keyboard, cJSON_GetObjectItem(keyboard->json[i], "features"));
    }
    for (size_t i = 0; valid && i < folders->count; i++) {
        valid = read_rules(keyboard, folders->paths[i], "post_rules.mk", problem);
    }
    const char *search_path = macro_text(&keyboard->variables, "VPATH");
    snprintf(folders->search_path, PATH_MAX, "%s", search_path != NULL ? search_path : "");
    return valid;
}

keyboard_t *keyboard_open(const char *folder, parse_issues_t *issues, problem_t *problem) {
    keyboard_t *keyboard = calloc(1, sizeof *keyboard);
    if (keyboard == NULL) {
        problem_set(problem, "out of memory");
        return NULL;
    }
    folders_list(&keyboard->folders, folder);
    keyboard->preprocessor.macros = keyboard->make.macros = &keyboard->macros;
    keyboard->preprocessor.folders = keyboard->make.folders = &keyboard->folders;
    keyboard->issues = keyboard->preprocessor.issues = keyboard->make.issues = issues;
    keyboard->make.variables = &keyboard->variables;
    define_names(keyboard);
    if (read_json_and_rules(keyboard, problem)) {
        keyboard_find_driver(keyboard);
        if (keyboard_read_from_each_folder(keyboard, "config.h", problem)) {
            define_qmk_macros(keyboard);
            return keyboard;
        }
    }
    keyboard_close(keyboard);
    return NULL;
}

void keyboard_close(keyboard_t *keyboard) {
    if (keyboard == NULL) {
        return;
    }
    for (size_t i = 0; i < keyboard->json_count; i++) {
        cJSON_Delete(keyboard->json[i]);
    }
    for (size_t i = 0; i < keyboard->source_count; i++) {
        free(keyboard->sources[i]);
    }
    macros_free(&keyboard->macros);
    macros_free(&keyboard->variables);
    free(keyboard);
}
