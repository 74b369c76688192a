#include "boards/qmk/languages/folders.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/arrays.h"
#include "base/system/files.h"
#include "base/system/paths.h"

void folders_list(folders_t *folders, const char *folder) {
    static const char TOP[] = "/keyboards/";
    char whole[PATH_MAX];
    const char *path = path_resolve(folder, whole) ? whole : folder;
    const char *top = NULL;
    for (const char *at = strstr(path, TOP); at != NULL; at = strstr(at + 1, TOP)) {
        top = at + strlen(TOP);
        folders->root_length = (size_t)(at - path) + 1;
    }
    for (const char *end = top != NULL ? strchr(top, '/') : NULL;
         end != NULL && folders->count < MAX_FOLDERS - 1; end = strchr(end + 1, '/')) {
        snprintf(folders->paths[folders->count++], PATH_MAX, "%.*s", (int)(end - path), path);
    }
    snprintf(folders->paths[folders->count++], PATH_MAX, "%s", path);
}

const char *folder_name(const folders_t *folders, size_t index) {
    return path_file_name(folders->paths[index]);
}

const char *folders_keyboard_name(const folders_t *folders) {
    const size_t last = folders->count - 1;
    return folders->root_length > 0
               ? folders->paths[last] + folders->root_length + strlen("keyboards/")
               : folder_name(folders, last);
}

static file_type_t look_up(const char *folder, const char *name, char path[PATH_MAX]) {
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX ? file_status(path).kind
                                                                      : NO_FILE;
}

bool folder_has(const char *folder, const char *name, char path[PATH_MAX]) {
    return look_up(folder, name, path) == PLAIN_FILE;
}

bool folder_has_folder(const char *folder, const char *name, char path[PATH_MAX]) {
    return look_up(folder, name, path) == FOLDER;
}

bool folders_find_in_tree(const folders_t *folders, const char *name, char path[PATH_MAX]) {
    char root[PATH_MAX];
    snprintf(root, sizeof root, "%.*s", (int)folders->root_length - 1, folders->paths[0]);
    take_symbol(&name, "./");
    return folders->root_length > 0 && strncmp(name, "keyboards/", strlen("keyboards/")) == 0 &&
           folder_has(root, name, path);
}

bool folders_find(const folders_t *folders, const char *name, char path[PATH_MAX]) {
    for (size_t i = folders->count; i-- > 0;) {
        if (folder_has(folders->paths[i], name, path)) {
            return true;
        }
    }
    if (folders_find_in_tree(folders, name, path)) {
        return true;
    }
    char folder[LIST_ITEM_SIZE];
    for (const char *rest = folders->search_path; take_list_item(&rest, folder);) {
        char whole[PATH_MAX];
        snprintf(whole, sizeof whole, "%s/%s", folder, name);
        if (folders_find_in_tree(folders, whole, path)) {
            return true;
        }
    }
    return false;
}

bool names_a_driver(const char *word) {
    static const char *const FAMILIES[] = {"is31fl", "snled", "ckled", "aw20"};
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++) {
        const size_t length = strlen(FAMILIES[i]);
        if (strncasecmp(word, FAMILIES[i], length) == 0 && isdigit((unsigned char)word[length])) {
            return true;
        }
    }
    return false;
}

bool is_driver_file(const char *path, char driver[WORD_SIZE]) {
    const char *name = path_file_name(path);
    char word[WORD_SIZE];
    take_word(&name, word);
    upper_case(driver, word, take_symbol(&name, "-spi") ? "_SPI" : "");
    const char *ending = strchr(driver, '_');
    return names_a_driver(driver) && (ending == NULL || strcmp(ending, "_SPI") == 0);
}

string_list_t folder_keymap_configs(const char *folder) {
    string_list_t configs = {0};
    char path[PATH_MAX];
    if (!folder_has_folder(folder, "keymaps", path)) {
        return configs;
    }
    string_list_t keymaps = folder_entries(path);
    for (size_t i = 0; i < keymaps.count; i++) {
        snprintf(path, sizeof path, "keymaps/%s/config.h", keymaps.items[i]);
        string_list_add(&configs, path);
    }
    string_list_free(&keymaps);
    return configs;
}
