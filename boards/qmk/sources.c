// Finds a QMK keyboard's C files and headers, and stores their preprocessed text.
#include <stdlib.h>
#include <string.h>

#include "base/arrays.h"
#include "boards/qmk/keyboard.h"

bool keyboard_visit_listed_sources(keyboard_t *keyboard, visit_source_t *visit,
                                   problem_t *problem) {
    static const char *const LISTS[] = {"SRC", "QUANTUM_LIB_SRC", "LIB_SRC"};
    for (size_t i = 0; i < COUNT_OF(LISTS); i++) {
        const char *list = macro_text(&keyboard->variables, LISTS[i]);
        char name[LIST_ITEM_SIZE];
        while (list != NULL && take_list_item(&list, name)) {
            if (!visit(keyboard, name, problem)) {
                return false;
            }
        }
    }
    return true;
}

static bool read_source(keyboard_t *keyboard, const char *path, problem_t *problem) {
    char *text = preprocess_file(&keyboard->preprocessor, path, problem);
    if (text == NULL || text[0] == '\0') { // the text is empty if the file was read before
        free(text);
        return text != NULL;
    }
    if (keyboard->source_count == MAX_FILES) {
        free(text);
        return problem_set(problem, "the keyboard has more than %d source files", MAX_FILES);
    }
    keyboard->sources[keyboard->source_count++] = text;
    return true;
}

static bool read_listed_source(keyboard_t *keyboard, const char *name, problem_t *problem) {
    char path[PATH_MAX];
    return !folders_find(&keyboard->folders, name, path) || read_source(keyboard, path, problem);
}

static bool read_if_there(keyboard_t *keyboard, const char *folder, const char *name,
                          problem_t *problem) {
    char path[PATH_MAX];
    return !folder_has(folder, name, path) || read_source(keyboard, path, problem);
}

bool keyboard_read_from_each_folder(keyboard_t *keyboard, const char *ending, problem_t *problem) {
    bool valid = true;
    for (size_t i = 0; valid && i < keyboard->folders.count; i++) {
        char name[PATH_MAX];
        snprintf(name, sizeof name, "%s%s",
                 ending[0] == '.' ? folder_name(&keyboard->folders, i) : "", ending);
        valid = read_if_there(keyboard, keyboard->folders.paths[i], name, problem);
    }
    return valid;
}

static bool read_every_c_file(keyboard_t *keyboard, const char *folder, problem_t *problem) {
    string_list_t names = folder_entries(folder);
    bool valid = true;
    for (size_t i = 0; valid && i < names.count; i++) {
        const char *dot = strrchr(names.items[i], '.');
        valid = dot == NULL || strcmp(dot, ".c") != 0 ||
                read_if_there(keyboard, folder, names.items[i], problem);
    }
    string_list_free(&names);
    return valid;
}

// Normally every C file in the keyboard's folders is read. If the keyboard has its own lighting
// code, only the files that are compiled are read, because a family of such keyboards keeps code
// for several parts side by side. Shared files are read first, so that a table in the keyboard's
// own file overrides a table in shared code.
bool keyboard_read_sources(keyboard_t *keyboard, problem_t *problem) {
    bool valid = keyboard_read_from_each_folder(keyboard, "post_config.h", problem) &&
                 keyboard_read_from_each_folder(keyboard, ".h", problem) &&
                 keyboard_visit_listed_sources(keyboard, read_listed_source, problem);
    for (size_t i = 0; valid && !keyboard->has_own_lighting && i < keyboard->folders.count; i++) {
        valid = read_every_c_file(keyboard, keyboard->folders.paths[i], problem);
    }
    return valid && keyboard_read_from_each_folder(keyboard, ".c", problem);
}

bool keyboard_read_keymap_sources(keyboard_t *keyboard, problem_t *problem) {
    static const char *const KEYMAPS[] = {"keymaps/default", "keymaps/via", "keymaps/vial"};
    for (size_t keymap = 0; keymap < COUNT_OF(KEYMAPS); keymap++) {
        for (size_t i = keyboard->folders.count; i-- > 0;) {
            char folder[PATH_MAX];
            if (folder_has_folder(keyboard->folders.paths[i], KEYMAPS[keymap], folder)) {
                return read_if_there(keyboard, folder, "config.h", problem) &&
                       read_every_c_file(keyboard, folder, problem);
            }
        }
    }
    return true;
}
