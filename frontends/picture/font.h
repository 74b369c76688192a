// A monospaced bitmap font of the printable ASCII characters. Each glyph is stored as a mask, with
// one byte of opacity per canvas pixel.
#ifndef FRONTENDS_PICTURE_FONT_H
#define FRONTENDS_PICTURE_FONT_H

#include <stddef.h>

#include "frontends/picture/canvas.h"

enum { FIRST_GLYPH = ' ', LAST_GLYPH = '~' };

// A zeroed font is valid, and has no glyphs.
typedef struct {
    int width, height; // the size of one character cell, in canvas pixels
    uint8_t *masks;
} font_t;

// These allocate blank glyphs for the caller to fill in. They return false if memory runs out.
bool font_resize(font_t *font, int width, int height);
bool font_resize_for_size(font_t *font, int size); // uses the cell size of the built-in font
uint8_t *font_mask(const font_t *font, char letter);
void font_free(font_t *font);

// Makes the built-in font, which is drawn from pen strokes and so needs no font file. `size` is the
// font size in canvas pixels.
bool font_from_strokes(font_t *font, int size);

// A function that makes a font of a given size. It may be font_from_strokes, or a function that
// gets its glyphs from a font file or from the browser.
typedef bool font_maker_t(font_t *font, int size);

// Draws `length` bytes of text, and returns the x coordinate at which the text ends. A character
// that is not printable ASCII is drawn as a question mark.
int font_draw(const font_t *font, canvas_t *canvas, int x, int y, const char *text, size_t length,
              ink_t ink);

#endif
