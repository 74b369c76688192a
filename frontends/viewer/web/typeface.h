// Gets the glyphs of the web page's viewer from the browser, so that the page needs no font file.
#ifndef FRONTENDS_VIEWER_WEB_TYPEFACE_H
#define FRONTENDS_VIEWER_WEB_TYPEFACE_H

#include "frontends/picture/font.h"

// Makes a font from the browser's monospaced font or, if that fails, makes the built-in font. Both
// have the same cell size, so the viewer's layout is the same in every browser.
bool load_browser_typeface(font_t *font, int size);

#endif
