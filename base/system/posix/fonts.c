// Implements base/system/fonts.h for Linux and macOS.
#include "base/system/fonts.h"

#include <stdio.h>

bool monospaced_font_path(size_t index, char path[PATH_MAX]) {
    static const char *const PATHS[] = {
        "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",        // Debian
        "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf", // Fedora
        "/usr/share/fonts/TTF/DejaVuSansMono.ttf",                    // Arch
        "/usr/share/fonts/truetype/liberation/LiberationMono-Regular.ttf",
        "/System/Library/Fonts/Menlo.ttc"};
    return index < sizeof PATHS / sizeof PATHS[0] &&
           snprintf(path, PATH_MAX, "%s", PATHS[index]) > 0;
}
