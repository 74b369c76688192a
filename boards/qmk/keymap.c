// Reads the first layer of a QMK keyboard's default keymap, from keymap.c or keymap.json. That
// layer supplies each key's legend and USB usage.
#include <stdlib.h>
#include <string.h>

#include "boards/qmk/keyboard.h"
#include "boards/qmk/languages/hjson.h"
#include "boards/reading/keycodes.h"

static void set_keycode(void *context, unsigned row, unsigned column, const char *keycode) {
    keymap_t *keymap = context;
    if (row != NO_ROW) {
        key_set_keycode(&keymap->keys[row][column], keycode);
    }
}

// Looks up the layout that a keymap names, such as LAYOUT_ansi, in the JSON. Current keyboards
// define their layouts only there. In an old keyboard the layout is a C macro, which the
// preprocessor has already expanded.
static void use_layout(keyboard_t *keyboard, const char *name, key_layout_t *layout) {
    const char *alias = cJSON_GetStringValue(keyboard_json(keyboard, "layout_aliases", name));
    keyboard->keymap.layout = keyboard_json(keyboard, "layouts", alias != NULL ? alias : name);
    keyboard_read_layout(keyboard, keyboard->keymap.layout, layout);
}

static void read_first_layer(keyboard_t *keyboard, const char *text) {
    if (take_symbol(&text, "[")) {
        text += strcspn(text, "=");
        take_symbol(&text, "=");
    }
    if (take_symbol(&text, "{")) {
        visit_matrix(text, set_keycode, &keyboard->keymap);
        return;
    }
    char name[WORD_SIZE];
    key_layout_t layout;
    take_word(&text, name);
    use_layout(keyboard, name, &layout);
    for (size_t i = 0; i < layout.count && take_symbol(&text, i == 0 ? "(" : ","); i++) {
        set_keycode(&keyboard->keymap, layout.keys[i].row, layout.keys[i].column, text);
        text += item_length(text);
    }
}

static void read_c_keymap(keyboard_t *keyboard, const char *path) {
    problem_t ignored;
    // Anything in the keymap that cannot be understood affects only the keys' legends and codes, so
    // it is recorded separately and ignored.
    parse_issues_t keymap_issues = {0};
    keyboard->preprocessor.issues = &keymap_issues;
    char *text = preprocess_file(&keyboard->preprocessor, path, &ignored);
    keyboard->preprocessor.issues = keyboard->issues;
    const char *layers = text != NULL ? find_initialiser(text, "keymaps") : NULL;
    if (layers != NULL) {
        read_first_layer(keyboard, layers);
    }
    free(text);
}

static void read_json_keymap(keyboard_t *keyboard, const char *path) {
    problem_t ignored;
    cJSON *json = hjson_read(path, &ignored);
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(json, "layout"));
    const cJSON *layer = cJSON_GetArrayItem(cJSON_GetObjectItem(json, "layers"), 0);
    key_layout_t layout;
    use_layout(keyboard, name != NULL ? name : "", &layout);
    for (size_t i = 0; i < layout.count; i++) {
        const char *keycode = cJSON_GetStringValue(cJSON_GetArrayItem(layer, (int)i));
        set_keycode(&keyboard->keymap, layout.keys[i].row, layout.keys[i].column,
                    keycode != NULL ? keycode : "");
    }
    cJSON_Delete(json);
}

// If --board names a keymap's folder, that keymap.c is already among the sources, so the sources
// are searched first.
void keyboard_read_keymap(keyboard_t *keyboard) {
    for (size_t i = keyboard->source_count; i-- > 0;) {
        const char *layers = find_initialiser(keyboard->sources[i], "keymaps");
        if (layers != NULL) {
            read_first_layer(keyboard, layers);
            return;
        }
    }
    for (size_t i = keyboard->folders.count; i-- > 0;) {
        const char *folder = keyboard->folders.paths[i];
        char path[PATH_MAX];
        if (folder_has(folder, "keymap.json", path) ||
            folder_has(folder, "keymaps/default/keymap.json", path)) {
            read_json_keymap(keyboard, path);
        }
        if (keyboard->keymap.layout != NULL) {
            return;
        }
        if (folder_has(folder, "keymaps/default/keymap.c", path)) {
            read_c_keymap(keyboard, path);
            return;
        }
    }
}
