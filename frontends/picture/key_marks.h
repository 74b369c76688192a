// Draws what appears on top of a keycap's light: its legend (the label printed on the key), and an
// outline while the key is pressed.
#ifndef FRONTENDS_PICTURE_KEY_MARKS_H
#define FRONTENDS_PICTURE_KEY_MARKS_H

#include "frontends/picture/font.h"

// The two fonts for legends: a large one for single characters, and a small one for words. If a
// font is left zeroed, its legends are not drawn.
typedef struct {
    font_t letters, words;
} legend_fonts_t;

// `scale` is the width of an ordinary key, in canvas pixels. Returns false if memory runs out.
bool legend_fonts_make(legend_fonts_t *fonts, float scale, font_maker_t *make_font);
void legend_fonts_free(legend_fonts_t *fonts);

// `place` is the whole rectangle of the key. The legend's colour is chosen to contrast with the
// light that has already been drawn there.
void draw_legend(const legend_fonts_t *fonts, canvas_t *canvas, rect_t place, const char *legend);
void draw_key_down(canvas_t *canvas, rect_t place, float scale);

#endif
