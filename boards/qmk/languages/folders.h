// Finds files for a QMK keyboard. A keyboard inherits the files of each folder between keyboards/
// and its own folder, so all of those folders are searched.
#ifndef BOARDS_QMK_LANGUAGES_FOLDERS_H
#define BOARDS_QMK_LANGUAGES_FOLDERS_H

#include <limits.h>
#include <stddef.h>

#include "base/string_list.h"
#include "boards/qmk/languages/c_source.h"

enum { MAX_FOLDERS = 8 };

typedef struct {
    size_t count;
    char paths[MAX_FOLDERS][PATH_MAX]; // outermost first; the keyboard's own folder is last
    // How many characters at the start of each path name the root of the QMK tree, which is the
    // folder that contains keyboards/. It is 0 if the keyboard is not in a QMK tree.
    size_t root_length;
    // The makefiles' VPATH, which lists more folders to search, relative to the tree's root.
    char search_path[PATH_MAX];
} folders_t;

void folders_list(folders_t *folders, const char *folder);

// Returns the last component of the path of one of the folders.
const char *folder_name(const folders_t *folders, size_t index);

// Returns the keyboard's name as QMK writes it, which is its path below keyboards/.
const char *folders_keyboard_name(const folders_t *folders);

// These return whether `folder` contains a regular file (folder_has) or a folder
// (folder_has_folder) of that name. Both write the full path to `path`.
bool folder_has(const char *folder, const char *name, char path[PATH_MAX]);
bool folder_has_folder(const char *folder, const char *name, char path[PATH_MAX]);

// Finds a file by its path from the tree's root. Only files under keyboards/ are found, so QMK's
// own files are never read.
bool folders_find_in_tree(const folders_t *folders, const char *name, char path[PATH_MAX]);

// Finds a file in the keyboard's folders, starting with the innermost. If none of them has it, the
// name is tried from the tree's root, and then in each folder of the search path.
bool folders_find(const folders_t *folders, const char *name, char path[PATH_MAX]);

// Returns whether a word begins like the name of an LED driver chip, such as IS31FL3218. The chip
// need not be one that is simulated.
bool names_a_driver(const char *word);

// Returns whether a file is named after an LED driver chip, as drivers/issi/is31fl3731-simple.c is.
// It writes the chip's name to `driver` in upper case, followed by _SPI if the file is for the
// chip's SPI version.
bool is_driver_file(const char *path, char driver[WORD_SIZE]);

// Returns the path "keymaps/NAME/config.h" for each keymap in the folder, whether or not that file
// exists.
string_list_t folder_keymap_configs(const char *folder);

#endif
