#include "boards/qmk/identity.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text_file.h"
#include "boards/qmk/keyboard.h"
#include "boards/qmk/languages/c_number.h"
#include "boards/qmk/languages/hjson.h"

// ---- Comparing product names.

// Reduces a name to a form for comparing: the letters and digits of its first line, in lower case.
static void simplify_name(const char *text, char simple[USB_NAME_SIZE]) {
    size_t length = 0;
    for (; *text != '\0' && *text != '\n' && length + 1 < USB_NAME_SIZE; text++) {
        if (isalnum((unsigned char)*text)) {
            simple[length++] = (char)tolower((unsigned char)*text);
        }
    }
    simple[length] = '\0';
}

bool descriptors_have_name(const usb_descriptors_t *descriptors, const char *name) {
    char wanted[USB_NAME_SIZE];
    simplify_name(name, wanted);
    for (size_t i = 0; wanted[0] != '\0' && i < descriptors->name_count; i++) {
        char held[USB_NAME_SIZE];
        simplify_name(descriptors->names[i], held);
        if (strcmp(held, wanted) == 0) {
            return true;
        }
    }
    return false;
}

static bool has_word_of(const char *name, const char *other) {
    enum { SHORTEST_WORD = 3 };
    char whole[USB_NAME_SIZE];
    simplify_name(name, whole);
    char item[LIST_ITEM_SIZE];
    while (take_list_item(&other, item)) {
        char word[USB_NAME_SIZE];
        simplify_name(item, word);
        if (strlen(word) >= SHORTEST_WORD && strstr(whole, word) != NULL) {
            return true;
        }
    }
    return false;
}

bool descriptors_share_a_word(const usb_descriptors_t *descriptors, const char *name) {
    for (size_t i = 0; i < descriptors->name_count; i++) {
        if (has_word_of(descriptors->names[i], name) || has_word_of(name, descriptors->names[i])) {
            return true;
        }
    }
    return false;
}

// Copies a product name, without any quotes or surrounding white space. A name that is not all
// ASCII becomes empty.
static void keep_name(const char *text, char name[USB_NAME_SIZE]) {
    size_t length = 0;
    bool is_ascii = true;
    for (text += strspn(text, " \t"); *text != '\0' && length + 1 < USB_NAME_SIZE; text++) {
        is_ascii = is_ascii && (unsigned char)*text <= INT8_MAX;
        name[length] = *text;
        length += *text != '"';
    }
    while (length > 0 && isspace((unsigned char)name[length - 1])) {
        length--;
    }
    name[is_ascii ? length : 0] = '\0';
    make_printable_line(name);
}

// ---- Reading a folder's identities. As in QMK's build, a config.h overrides the JSON.

static bool keep_id(double value, uint16_t *id) {
    const bool is_id = value >= 0 && value <= UINT16_MAX;
    *id = is_id ? (uint16_t)value : 0;
    return is_id;
}

// Returns the JSON's device version in USB's binary-coded decimal, so "1.2.3" becomes 0123h.
static double json_version(const keyboard_t *keyboard) {
    const char *text = cJSON_GetStringValue(keyboard_json(keyboard, "usb", "device_version"));
    if (text == NULL) {
        return hjson_number(keyboard_json(keyboard, "usb", "device_ver"));
    }
    double version = 0;
    for (; *text != '\0'; text++) {
        version = isdigit((unsigned char)*text) ? 16 * version + (*text - '0') : version;
    }
    return version;
}

static double json_id(const keyboard_t *keyboard, const char *key) {
    return hjson_number(keyboard_json(keyboard, "usb", key));
}

static usb_identity_t read_identity(keyboard_t *keyboard) {
    usb_identity_t identity = {0};
    identity.has_ids = keep_id(keyboard_number(keyboard, "VENDOR_ID", json_id(keyboard, "vid")),
                               &identity.ids.vendor) &&
                       keep_id(keyboard_number(keyboard, "PRODUCT_ID", json_id(keyboard, "pid")),
                               &identity.ids.product);
    keep_id(keyboard_number(keyboard, "DEVICE_VER", json_version(keyboard)), &identity.ids.version);
    const char *macro = macro_text(&keyboard->macros, "PRODUCT");
    char *expanded = macro != NULL ? macros_expanded(&keyboard->macros, macro) : NULL;
    const char *name = expanded != NULL
                           ? expanded
                           : cJSON_GetStringValue(keyboard_json(keyboard, "keyboard_name", NULL));
    keep_name(name != NULL ? name : "", identity.name);
    free(expanded);
    return identity;
}

static void add_identity(keyboard_identities_t *identities, const usb_identity_t *identity) {
    for (size_t i = 0; i < identities->count; i++) {
        const usb_identity_t *known = &identities->items[i];
        if (known->ids.vendor == identity->ids.vendor &&
            known->ids.product == identity->ids.product &&
            strcmp(known->name, identity->name) == 0) {
            return;
        }
    }
    if (identities->count < MAX_IDENTITIES) {
        identities->items[identities->count++] = *identity;
    }
}

// Adds a keymap's identity, if its config.h mentions the USB ids or the product name. The keyboard
// is opened again for each such keymap, because reading a config.h changes the macros.
static void add_keymap(keyboard_identities_t *identities, const char *folder, const char *config) {
    problem_t ignored;
    char *text = read_text_file(config, &ignored);
    const bool matters =
        text != NULL && (strstr(text, "PRODUCT") != NULL || strstr(text, "VENDOR_ID") != NULL);
    free(text);
    parse_issues_t issues = {0};
    keyboard_t *keyboard = matters ? keyboard_open(folder, &issues, &ignored) : NULL;
    if (keyboard != NULL) {
        free(preprocess_file(&keyboard->preprocessor, config, &ignored));
        const usb_identity_t identity = read_identity(keyboard);
        add_identity(identities, &identity);
    }
    keyboard_close(keyboard);
}

bool identities_read(keyboard_identities_t *identities, const char *folder, problem_t *problem) {
    parse_issues_t issues = {0};
    keyboard_t *keyboard = keyboard_open(folder, &issues, problem);
    if (keyboard == NULL) {
        return false;
    }
    identities->count = 1;
    identities->items[0] = read_identity(keyboard);
    keyboard_name_processor(keyboard, identities->processor);
    for (size_t i = 0; i < keyboard->folders.count; i++) {
        string_list_t configs = folder_keymap_configs(keyboard->folders.paths[i]);
        for (size_t config = 0; config < configs.count; config++) {
            char path[PATH_MAX];
            if (folder_has(keyboard->folders.paths[i], configs.items[config], path)) {
                add_keymap(identities, folder, path);
            }
        }
        string_list_free(&configs);
    }
    keyboard_close(keyboard);
    return true;
}

// ---- The quick scan, which searches a file's text without parsing it.

// Finds the next occurrence of `key` as a whole word, and returns the text after it, skipping
// quotes, colons and white space. Returns null if the key does not occur again.
static const char *find_value(const char *text, const char *from, const char *key) {
    for (const char *at = strstr(from, key); at != NULL; at = strstr(at + 1, key)) {
        const char *end = at + strlen(key);
        if (!is_identifier_character(*end) && (at == text || !is_identifier_character(at[-1]))) {
            return end + strspn(end, "\"': \t\r\n");
        }
    }
    return NULL;
}

// Returns whether the value at the start of the text could be one of the USB product ids in the
// firmware image. A value that is not a plain number, such as a macro or a number followed by an
// operator, could be any id.
static bool may_be_wanted_id(const char *text, const usb_descriptors_t *wanted) {
    number_t id;
    if (!take_constant(&text, &id)) {
        return true;
    }
    text += strspn(text, " \t");
    bool may_be = *text != '\0' && strchr("+-*|&^<>?\\", *text) != NULL;
    for (size_t i = 0; i < wanted->device_count; i++) {
        may_be = may_be || id.bits == wanted->devices[i].product;
    }
    return may_be;
}

static bool is_wanted_name(const char *text, const usb_descriptors_t *wanted) {
    char name[USB_NAME_SIZE];
    const size_t length = strcspn(text, "\"\n");
    snprintf(name, sizeof name, "%.*s", length < sizeof name ? (int)length : USB_NAME_SIZE, text);
    blank_comments(name);
    return descriptors_have_name(wanted, name);
}

void identity_quick_scan(const char *text, const usb_descriptors_t *wanted, quick_scan_t *scan) {
    static const char *const ID_KEYS[] = {"pid", "PRODUCT_ID"};
    static const char *const NAME_KEYS[] = {"keyboard_name", "PRODUCT"};
    for (size_t i = 0; i < 2; i++) {
        for (const char *at = text; (at = find_value(text, at, ID_KEYS[i])) != NULL;) {
            scan->has_product_id = true;
            scan->may_fit = scan->may_fit || may_be_wanted_id(at, wanted);
        }
        for (const char *at = text; (at = find_value(text, at, NAME_KEYS[i])) != NULL;) {
            scan->may_fit = scan->may_fit || is_wanted_name(at, wanted);
        }
    }
}
