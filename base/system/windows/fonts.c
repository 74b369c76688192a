// Implements base/system/fonts.h for Windows.
#include "base/system/fonts.h"

#include <stdio.h>
#include <stdlib.h>

// The three font files are Consolas, Lucida Console and Courier New.
bool monospaced_font_path(size_t index, char path[PATH_MAX]) {
    static const char *const NAMES[] = {"consola.ttf", "lucon.ttf", "cour.ttf"};
    const char *windows = getenv("WINDIR");
    return windows != NULL && index < sizeof NAMES / sizeof NAMES[0] &&
           snprintf(path, PATH_MAX, "%s\\Fonts\\%s", windows, NAMES[index]) > 0;
}
