// Finds the keyboards in a QMK source tree, or in any folder of one.
#ifndef BOARDS_QMK_TREE_H
#define BOARDS_QMK_TREE_H

#include "base/string_list.h"
#include "boards/qmk/identity.h"

// Adds the path of each keyboard in and below the folder to `paths`, and sorts the list. A keyboard
// is a folder that QMK can build, as opposed to one that only contains files which its revisions
// share. If `wanted` is not null, keyboards are left out if their files clearly have a different
// product id and a different name.
bool tree_list_keyboards(const char *folder, const usb_descriptors_t *wanted, string_list_t *paths,
                         problem_t *problem);

// Returns whether there is a keyboard in any folder below this one. The folder itself does not
// count.
bool tree_has_keyboards_below(const char *folder);

// Appends the paths to a message, one per line. If there are too many to show, the last
// line says how many were left out.
void append_keyboard_list(char message[PRINTABLE_SIZE], const string_list_t *paths);

#endif
