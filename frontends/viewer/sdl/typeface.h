#ifndef FRONTENDS_VIEWER_SDL_TYPEFACE_H
#define FRONTENDS_VIEWER_SDL_TYPEFACE_H

#include "frontends/picture/font.h"

// $IS31SIM_FONT, or else a monospaced font of the system's, or else our own strokes.
bool load_typeface(font_t *font, int size);

#endif
