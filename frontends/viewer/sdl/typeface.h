// Loads the desktop window's font from a font file, using SDL_ttf.
#ifndef FRONTENDS_VIEWER_SDL_TYPEFACE_H
#define FRONTENDS_VIEWER_SDL_TYPEFACE_H

#include "frontends/picture/font.h"

// Loads the font file that $IS31SIM_FONT names or, if that variable is unset, one of the system's
// monospaced fonts. If no file can be loaded, it makes the built-in font.
bool load_typeface(font_t *font, int size);

#endif
