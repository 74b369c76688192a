#include "frontends/picture/key_marks.h"

#include <string.h>

enum { SMALLEST_FONT = 6, LONGEST_IN_LARGE_FONT = 1, BRIGHT_LUMA = 135 };
enum { INK_ON_DARK = 0xB4BAC6, INK_ON_DIM = 0xFFFFFF, INK_ON_BRIGHT = 0x101218 };

static bool make_if_legible(font_t *font, float size, font_maker_t *make_font) {
    return size < (float)SMALLEST_FONT || make_font(font, (int)size);
}

bool legend_fonts_make(legend_fonts_t *fonts, float scale, font_maker_t *make_font) {
    return make_if_legible(&fonts->letters, 0.32F * scale, make_font) &&
           make_if_legible(&fonts->words, 0.215F * scale, make_font);
}

void legend_fonts_free(legend_fonts_t *fonts) {
    font_free(&fonts->letters);
    font_free(&fonts->words);
}

// Chooses a text colour that is readable on the given background. The brightness (luma) of the
// background is calculated with the weights of Rec. 601, in 256ths.
static ink_t contrasting_ink(ink_t background) {
    const unsigned luma =
        (77 * (background >> 16) + 150 * (background >> 8 & 0xFF) + 29 * (background & 0xFF)) >> 8;
    return luma > BRIGHT_LUMA ? INK_ON_BRIGHT : mix(INK_ON_DARK, INK_ON_DIM, luma);
}

void draw_legend(const legend_fonts_t *fonts, canvas_t *canvas, rect_t place, const char *legend) {
    const font_t *font = strlen(legend) <= LONGEST_IN_LARGE_FONT ? &fonts->letters : &fonts->words;
    const int x = place.x + place.width / 2;
    const int y = place.y + place.height / 2;
    if (font->masks == NULL || !rect_contains(canvas->clip, x, y)) {
        return;
    }
    const int length = clamp((int)strlen(legend), 0, place.width * 17 / 20 / font->width);
    font_draw(font, canvas, x - length * font->width / 2, y - font->height * 3 / 5, legend,
              (size_t)length, contrasting_ink(canvas->pixels[y * canvas->width + x]));
}

// The white outline has a dark one inside it, so that it stays visible on a key that is lit white.
void draw_key_down(canvas_t *canvas, rect_t place, float scale) {
    const int line = clamp((int)(0.055F * scale + 0.5F), 1, place.height);
    const int radius = (int)(0.15F * scale);
    canvas_box(canvas, place, radius, 2 * line, INK_ON_BRIGHT);
    canvas_box(canvas, place, radius, line, INK_ON_DIM);
}
