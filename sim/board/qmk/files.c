// Gathers a keyboard's JSON, make variables, macros and sources, as QMK's build would.
#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/board/qmk/keyboard.h"

typedef struct {
    size_t count;
    char paths[MAX_FOLDERS][PATH_MAX]; // from the one in keyboards/ down
} folders_t;

static void list_folders(folders_t *folders, const char *path) {
    const char *top = NULL;
    for (const char *at = strstr(path, "/keyboards/"); at != NULL;
         at = strstr(at + 1, "/keyboards/")) {
        top = at + strlen("/keyboards/");
    }
    for (const char *end = top != NULL ? strchr(top, '/') : NULL;
         end != NULL && folders->count < MAX_FOLDERS - 1; end = strchr(end + 1, '/')) {
        snprintf(folders->paths[folders->count++], PATH_MAX, "%.*s", (int)(end - path), path);
    }
    snprintf(folders->paths[folders->count++], PATH_MAX, "%s", path);
}

// A file that is not there is no failure, and leaves the text null.
static bool read_if_there(const char *folder, const char *name, char **text, problem_t *problem) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    *text = NULL;
    return access(path, F_OK) != 0 || (*text = read_text_file(path, problem)) != NULL;
}

// QMK allows comments and trailing commas.
static bool read_json(keyboard_t *keyboard, const char *folder, const char *name,
                      problem_t *problem) {
    char *text;
    if (!read_if_there(folder, name, &text, problem)) {
        return false;
    }
    if (text == NULL) {
        return true;
    }
    blank_comments(text);
    for (char *comma = strchr(text, ','); comma != NULL; comma = strchr(comma + 1, ',')) {
        const char *next = comma + 1;
        *comma = take_symbol(&next, "]") || take_symbol(&next, "}") ? ' ' : ',';
    }
    cJSON *json = keyboard->json[keyboard->json_count++] = cJSON_Parse(text);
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

static void upper_case(char word[WORD_SIZE], const char *first, const char *second) {
    snprintf(word, WORD_SIZE, "%s%s", first, second);
    for (char *at = word; *at != '\0'; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
}

// Older keyboards name their driver in rules.mk. A variable set to `yes` becomes a macro.
static bool read_rules(keyboard_t *keyboard, const char *folder, problem_t *problem) {
    char *text;
    if (!read_if_there(folder, "rules.mk", &text, problem)) {
        return false;
    }
    for (const char *line = text; line != NULL; line = strchr(line, '\n')) {
        char name[WORD_SIZE];
        char value[WORD_SIZE];
        if (take_word(&line, name) && (take_symbol(&line, "=") || take_symbol(&line, "?=")) &&
            take_word(&line, value)) {
            snprintf(value + strlen(value), WORD_SIZE - strlen(value), "%.*s",
                     (int)strcspn(line, " \t\r\n#"), line); // the rest of atmel-dfu
            macro_define(&keyboard->macros, name, strcmp(value, "no") != 0 ? value : NULL);
        }
    }
    free(text);
    return true;
}

static void find_driver(keyboard_t *keyboard) {
    static const char *const FEATURES[] = {"rgb_matrix", "led_matrix"};
    char name[WORD_SIZE];
    bool enabled = false;
    keyboard->feature = FEATURES[0];
    for (size_t i = 0; i < 2 && !enabled; i++) {
        upper_case(name, FEATURES[i], "_DRIVER");
        const char *driver = macro_text(&keyboard->macros, name);
        driver =
            driver ? driver : cJSON_GetStringValue(keyboard_json(keyboard, FEATURES[i], "driver"));
        upper_case(name, FEATURES[i], "_ENABLE");
        enabled =
            driver != NULL && (macro_text(&keyboard->macros, name) != NULL ||
                               cJSON_IsTrue(keyboard_json(keyboard, "features", FEATURES[i])));
        if (enabled || (driver != NULL && keyboard->driver[0] == '\0')) {
            keyboard->feature = FEATURES[i];
            upper_case(keyboard->driver, driver, "");
        }
    }
    upper_case(name, keyboard->feature, "_ENABLE");
    macro_define(&keyboard->macros, name, "1");
    upper_case(name, keyboard->feature, "_");
    snprintf(name + strlen(name), WORD_SIZE - strlen(name), "%s", keyboard->driver);
    macro_define(&keyboard->macros, name, "1");
}

static bool read_source(keyboard_t *keyboard, const char *folder, const char *name,
                        problem_t *problem) {
    if (keyboard->source_count == MAX_SOURCES) {
        return problem_set(problem, "it has more than %d source files", MAX_SOURCES);
    }
    char *text;
    const bool valid = read_if_there(folder, name, &text, problem);
    if (text != NULL) {
        preprocess(&keyboard->macros, text);
        keyboard->sources[keyboard->source_count++] = text;
    }
    return valid;
}

static int is_c_file(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot != NULL && strcmp(dot, ".c") == 0;
}

static bool read_c_files(keyboard_t *keyboard, const char *folder, problem_t *problem) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_c_file, alphasort);
    bool valid = true;
    for (int i = 0; i < count; i++) {
        valid = valid && read_source(keyboard, folder, entries[i]->d_name, problem);
        free(entries[i]);
    }
    free((void *)entries);
    return valid;
}

// keyboards/a/b has the macros KEYBOARD_a and KEYBOARD_a_b.
static void define_names(keyboard_t *keyboard, const folders_t *folders) {
    char name[WORD_SIZE] = "KEYBOARD";
    for (size_t i = 0; i < folders->count; i++) {
        const char *slash = strrchr(folders->paths[i], '/');
        snprintf(name + strlen(name), WORD_SIZE - strlen(name), "_%s",
                 slash != NULL ? slash + 1 : "");
        macro_define(&keyboard->macros, name, "1");
    }
}

bool keyboard_read_files(keyboard_t *keyboard, const char *folder, problem_t *problem) {
    char path[PATH_MAX];
    folders_t folders = {0};
    list_folders(&folders, realpath(folder, path) != NULL ? path : folder);
    define_names(keyboard, &folders);
    bool valid = true;
    for (size_t i = 0; valid && i < folders.count; i++) {
        valid = read_json(keyboard, folders.paths[i], "info.json", problem) &&
                read_json(keyboard, folders.paths[i], "keyboard.json", problem) &&
                read_rules(keyboard, folders.paths[i], problem);
    }
    find_driver(keyboard);
    for (size_t i = 0; valid && i < folders.count; i++) {
        valid = read_source(keyboard, folders.paths[i], "config.h", problem);
    }
    for (size_t i = 0; valid && i < folders.count; i++) {
        valid = read_c_files(keyboard, folders.paths[i], problem);
    }
    return valid;
}
