// Lists the paths at which the operating system may have a monospaced TrueType font.
#ifndef BASE_SYSTEM_FONTS_H
#define BASE_SYSTEM_FONTS_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

// Stores one of the paths to try. Index 0 is the preferred font. Returns false if the index is past
// the end of the list.
bool monospaced_font_path(size_t index, char path[PATH_MAX]);

#endif
