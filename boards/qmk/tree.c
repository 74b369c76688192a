#include "boards/qmk/tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/phrase.h"
#include "base/system/paths.h"
#include "base/text_file.h"
#include "boards/qmk/languages/folders.h"

// The search is limited to about ten times the size of QMK's tree, which has about 5,000 folders
// without its keymaps.
enum { MAX_VISITS = 50000, MAX_DEPTH = 16 };

typedef struct {
    const usb_descriptors_t *wanted;
    string_list_t *paths;
    size_t enough; // the walk stops when it has found this many keyboards
    size_t visits;
    problem_t *problem;
} walk_t;

// Whether a folder, or any folder below it, is a keyboard, and whether any of them has a
// keyboard.json.
typedef struct {
    bool keyboard, keyboard_json;
} folder_contents_t;

// Returns the text of a file, or null if the file does not exist or cannot be read. The caller
// frees the text.
static char *text_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    problem_t ignored;
    return folder_has(folder, name, path) ? read_text_file(path, &ignored) : NULL;
}

static void scan_file(const walk_t *walk, const char *folder, const char *name,
                      quick_scan_t *scan) {
    char *text = text_in(folder, name);
    if (text != NULL) {
        identity_quick_scan(text, walk->wanted, scan);
    }
    free(text);
}

// Searches a folder's JSON files and config.h for the wanted USB product id and name. Each keymap's
// config.h is searched too, because a keymap may change the USB ids, as VIA's keymaps once did.
static void scan_folder(const walk_t *walk, const char *folder, quick_scan_t *scan) {
    scan_file(walk, folder, "info.json", scan);
    scan_file(walk, folder, "keyboard.json", scan);
    scan_file(walk, folder, "config.h", scan);
    string_list_t configs = folder_keymap_configs(folder);
    quick_scan_t keymaps_scan = {0};
    for (size_t i = 0; i < configs.count; i++) {
        scan_file(walk, folder, configs.items[i], &keymaps_scan);
    }
    scan->may_fit = scan->may_fit || keymaps_scan.may_fit;
    string_list_free(&configs);
}

static bool file_mentions(const char *folder, const char *name, const char *word) {
    char *text = text_in(folder, name);
    const bool mentions = text != NULL && strstr(text, word) != NULL;
    free(text);
    return mentions;
}

// Returns whether a folder is a keyboard that QMK can build. Since 2024, a keyboard.json marks a
// keyboard, and before that a rules.mk did. In those older trees, a folder with revisions below it
// was also a keyboard if it set no DEFAULT_FOLDER and had its own processor or product id.
static bool is_keyboard(const char *folder, folder_contents_t below) {
    char path[PATH_MAX];
    if (folder_has(folder, "keyboard.json", path)) {
        return true;
    }
    if (!below.keyboard) {
        return folder_has(folder, "rules.mk", path) || folder_has(folder, "info.json", path);
    }
    return !below.keyboard_json && folder_has(folder, "rules.mk", path) &&
           !file_mentions(folder, "rules.mk", "DEFAULT_FOLDER") &&
           (file_mentions(folder, "rules.mk", "MCU") ||
            file_mentions(folder, "info.json", "\"pid\"") ||
            file_mentions(folder, "config.h", "PRODUCT_ID"));
}

// Returns whether `child` is a link to `folder` or to a folder above it. Following such a link
// would make the search loop for ever.
static bool leads_back(const char *folder, const char *child) {
    char from[PATH_MAX];
    char to[PATH_MAX];
    if (!path_resolve(folder, from) || !path_resolve(child, to)) {
        return true;
    }
    const size_t length = strlen(to);
    return strncmp(from, to, length) == 0 &&
           (from[length] == '\0' || from[length] == '/' || to[length - 1] == '/');
}

static bool visit(walk_t *walk, const char *folder, unsigned depth, quick_scan_t scan,
                  folder_contents_t *contents);

// Visits the folders within a folder, except for keymaps/. If it contains keyboards/, it is a
// tree's root, and only keyboards/ is visited.
static bool visit_children(walk_t *walk, const char *folder, unsigned depth, quick_scan_t scan,
                           folder_contents_t *below) {
    char child[PATH_MAX];
    if (folder_has_folder(folder, "keyboards", child) && !leads_back(folder, child)) {
        return visit(walk, child, depth + 1, scan, below);
    }
    string_list_t names = folder_entries(folder);
    bool valid = true;
    for (size_t i = 0; valid && i < names.count && walk->paths->count < walk->enough; i++) {
        if (strcmp(names.items[i], "keymaps") != 0 &&
            folder_has_folder(folder, names.items[i], child) && !leads_back(folder, child)) {
            valid = visit(walk, child, depth + 1, scan, below);
        }
    }
    string_list_free(&names);
    return valid;
}

// Adds the keyboards in and below a folder to the list. `scan` holds what the search for the wanted
// USB product id and name found in the folders above this one.
static bool visit(walk_t *walk, const char *folder, unsigned depth, quick_scan_t scan,
                  folder_contents_t *contents) {
    if (++walk->visits > MAX_VISITS) {
        return problem_set(walk->problem,
                           "this folder contains more than %d folders, which is too many for a QMK "
                           "tree; pass the root of the QMK tree to --board",
                           MAX_VISITS);
    }
    if (walk->wanted != NULL) {
        scan_folder(walk, folder, &scan);
    }
    folder_contents_t below = {0};
    if (depth < MAX_DEPTH && !visit_children(walk, folder, depth, scan, &below)) {
        return false;
    }
    char path[PATH_MAX];
    const bool is_one = is_keyboard(folder, below);
    contents->keyboard |= is_one || below.keyboard;
    contents->keyboard_json |= below.keyboard_json || folder_has(folder, "keyboard.json", path);
    const bool is_ruled_out = scan.has_product_id && !scan.may_fit;
    return !is_one || is_ruled_out || string_list_add(walk->paths, folder) ||
           problem_set(walk->problem, "out of memory");
}

// Copies a path without its trailing slashes, so that paths that are built from it have no double
// slash.
static void copy_trimmed(char copy[PATH_MAX], const char *folder) {
    size_t length = strlen(folder);
    while (length > 1 && is_path_separator(folder[length - 1])) {
        length--;
    }
    snprintf(copy, PATH_MAX, "%.*s", (int)length, folder);
}

bool tree_list_keyboards(const char *folder, const usb_descriptors_t *wanted, string_list_t *paths,
                         problem_t *problem) {
    char top[PATH_MAX];
    copy_trimmed(top, folder);
    walk_t walk = {.wanted = wanted, .paths = paths, .enough = SIZE_MAX, .problem = problem};
    const bool valid = visit(&walk, top, 0, (quick_scan_t){0}, &(folder_contents_t){0});
    string_list_sort(paths);
    return valid || problem_set(problem, "%s: %s", top, problem->message);
}

bool tree_has_keyboards_below(const char *folder) {
    string_list_t paths = {0};
    problem_t ignored;
    walk_t walk = {.paths = &paths, .enough = 1, .problem = &ignored};
    folder_contents_t below = {0};
    visit_children(&walk, folder, 0, (quick_scan_t){0}, &below);
    string_list_free(&paths);
    return below.keyboard;
}

void append_keyboard_list(char message[PRINTABLE_SIZE], const string_list_t *paths) {
    enum { MOST_LISTED = 12, ROOM_FOR_REST = 32 };
    size_t listed = 0;
    for (; listed < paths->count && listed < MOST_LISTED; listed++) {
        if (strlen(message) + strlen(paths->items[listed]) + ROOM_FOR_REST > PRINTABLE_SIZE) {
            break;
        }
        text_append(message, PRINTABLE_SIZE, "\n  %s", paths->items[listed]);
    }
    if (listed < paths->count) {
        text_append(message, PRINTABLE_SIZE, "\n  and %zu more", paths->count - listed);
    }
    make_printable(message);
}
