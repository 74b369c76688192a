// Gathers a keyboard's JSON, make variables, macros and sources, as QMK's build would.
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "sim/board/qmk/keyboard.h"
#include "sim/board/qmk/makefile.h"

static const char BLANKS[] = " \t";

cJSON *parse_lenient_json(char *text) {
    blank_comments(text);
    for (char *comma = strchr(text, ','); comma != NULL; comma = strchr(comma + 1, ',')) {
        const char *next = comma + 1;
        *comma = take_symbol(&next, "]") || take_symbol(&next, "}") ? ' ' : ',';
    }
    return cJSON_Parse(text);
}

static bool read_json(keyboard_t *keyboard, const char *folder, const char *name,
                      problem_t *problem) {
    char *text;
    if (!folder_read(folder, name, &text, problem)) {
        return false;
    }
    if (text == NULL) {
        return true;
    }
    const cJSON *json = keyboard->json[keyboard->json_count++] = parse_lenient_json(text);
    free(text);
    return json != NULL || problem_set(problem, "%s/%s is not valid JSON", folder, name);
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

static bool read_rules(keyboard_t *keyboard, const char *folder, const char *name,
                       problem_t *problem) {
    char *text;
    const bool valid = folder_read(folder, name, &text, problem);
    if (text != NULL) {
        makefile_read(text, &keyboard->variables, &keyboard->macros);
    }
    free(text);
    return valid;
}

// A feature of the JSON is a make variable, unless a rules.mk has set that.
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

// Calls `visit` with each source file that the makefiles list, until one returns false.
static bool visit_listed_sources(keyboard_t *keyboard,
                                 bool (*visit)(keyboard_t *, const char *, problem_t *),
                                 problem_t *problem) {
    static const char *const LISTS[] = {"SRC", "QUANTUM_LIB_SRC", "LIB_SRC"};
    for (size_t i = 0; i < sizeof LISTS / sizeof LISTS[0]; i++) {
        const char *list = macro_text(&keyboard->variables, LISTS[i]);
        for (; list != NULL && *list != '\0'; list += strspn(list, BLANKS)) {
            char name[4 * WORD_SIZE];
            snprintf(name, sizeof name, "%.*s", (int)strcspn(list, BLANKS), list);
            list += strcspn(list, BLANKS);
            if (!visit(keyboard, name, problem)) {
                return false;
            }
        }
    }
    return true;
}

static bool pass_unless_driver(keyboard_t *keyboard, const char *path, problem_t *problem) {
    (void)problem;
    char word[WORD_SIZE];
    if (is_driver_file(path, word)) {
        upper_case(keyboard->driver, word, "");
        keyboard->drives_it_itself = true;
    }
    return !keyboard->drives_it_itself;
}

// Until late in 2020 the feature's own variable named the driver, and `yes` meant the IS31FL3731.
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

static void find_driver(keyboard_t *keyboard) {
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
    part_id_t part;
    if (!find_part(keyboard->driver, &part)) {
        visit_listed_sources(keyboard, pass_unless_driver, NULL);
    }
    char name[WORD_SIZE];
    upper_case(name, keyboard->feature, "_ENABLE");
    macro_define(&keyboard->macros, name, "1");
    upper_case(name, keyboard->feature, "_");
    snprintf(name + strlen(name), WORD_SIZE - strlen(name), "%s", keyboard->driver);
    macro_define(&keyboard->macros, name, "1");
}

static bool read_source(keyboard_t *keyboard, const char *path, problem_t *problem) {
    char *text = preprocess_file(&keyboard->preprocessor, path, problem);
    if (text == NULL || text[0] == '\0') { // a file that was read before gives nothing
        free(text);
        return text != NULL;
    }
    keyboard->sources[keyboard->source_count++] = text;
    return true;
}

static bool read_listed_source(keyboard_t *keyboard, const char *name, problem_t *problem) {
    char path[PATH_MAX];
    return !folders_find(&keyboard->folders, name, path) || read_source(keyboard, path, problem);
}

// From each folder, the file of that name. A name such as ".h" goes after the folder's own.
static bool read_from_each_folder(keyboard_t *keyboard, const char *ending, problem_t *problem) {
    bool valid = true;
    for (size_t i = 0; valid && i < keyboard->folders.count; i++) {
        char name[NAME_MAX + 1];
        char path[PATH_MAX];
        snprintf(name, sizeof name, "%s%s",
                 ending[0] == '.' ? folder_name(&keyboard->folders, i) : "", ending);
        valid = !folder_has(keyboard->folders.paths[i], name, path) ||
                read_source(keyboard, path, problem);
    }
    return valid;
}

static int is_c_file(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot != NULL && strcmp(dot, ".c") == 0;
}

static bool read_every_c_file(keyboard_t *keyboard, const char *folder, problem_t *problem) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_c_file, alphasort);
    bool valid = true;
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        valid = valid && (!folder_has(folder, entries[i]->d_name, path) ||
                          read_source(keyboard, path, problem));
        free(entries[i]);
    }
    free((void *)entries);
    return valid;
}

// A family of keyboards that drive their chips themselves keeps code for several parts side by
// side, so there only what is compiled counts. A table in such shared code yields to the
// keyboard's own.
static bool read_sources(keyboard_t *keyboard, problem_t *problem) {
    bool valid = read_from_each_folder(keyboard, "config.h", problem) &&
                 read_from_each_folder(keyboard, "post_config.h", problem) &&
                 read_from_each_folder(keyboard, ".h", problem) &&
                 visit_listed_sources(keyboard, read_listed_source, problem);
    for (size_t i = 0; valid && !keyboard->drives_it_itself && i < keyboard->folders.count; i++) {
        valid = read_every_c_file(keyboard, keyboard->folders.paths[i], problem);
    }
    return valid && read_from_each_folder(keyboard, ".c", problem);
}

// keyboards/a/b has the macros KEYBOARD_a and KEYBOARD_a_b.
static void define_names(keyboard_t *keyboard) {
    char name[WORD_SIZE] = "KEYBOARD";
    for (size_t i = 0; i < keyboard->folders.count; i++) {
        snprintf(name + strlen(name), WORD_SIZE - strlen(name), "_%s",
                 folder_name(&keyboard->folders, i));
        macro_define(&keyboard->macros, name, "1");
    }
}

bool keyboard_read_files(keyboard_t *keyboard, const char *folder, problem_t *problem) {
    const folders_t *folders = &keyboard->folders;
    folders_list(&keyboard->folders, folder);
    keyboard->preprocessor.macros = &keyboard->macros;
    keyboard->preprocessor.folders = folders;
    define_names(keyboard);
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
    find_driver(keyboard);
    return valid && read_sources(keyboard, problem);
}

void keyboard_free_files(keyboard_t *keyboard) {
    for (size_t i = 0; i < keyboard->json_count; i++) {
        cJSON_Delete(keyboard->json[i]);
    }
    for (size_t i = 0; i < keyboard->source_count; i++) {
        free(keyboard->sources[i]);
    }
    macros_free(&keyboard->macros);
    macros_free(&keyboard->variables);
}
