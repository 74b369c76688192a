#include "frontends/viewer/web/typeface.h"

// An opacity below this counts as blank, because some browsers add a little noise to every canvas
// that a script reads.
enum { FAINTEST_INK = 32 };

// Draws one glyph into `mask`. Returns false if the browser cannot draw text in a worker. This
// function is written in JavaScript, in typeface.js.
bool browser_draw_glyph(int letter, int size, int width, int height, uint8_t *mask);

static bool has_ink(const font_t *font, char letter) {
    const uint8_t *mask = font_mask(font, letter);
    for (int i = 0; i < font->width * font->height; i++) {
        if (mask[i] >= FAINTEST_INK) {
            return true;
        }
    }
    return false;
}

bool load_browser_typeface(font_t *font, int size) {
    bool is_drawn = font_resize_for_size(font, size);
    for (int letter = FIRST_GLYPH; is_drawn && letter <= LAST_GLYPH; letter++) {
        is_drawn = browser_draw_glyph(letter, size, font->width, font->height,
                                      font_mask(font, (char)letter));
    }
    // To prevent fingerprinting, some browsers return a blank or random image instead of the text.
    // Detect that by checking that an M has ink and a space has none.
    const bool is_text = is_drawn && has_ink(font, 'M') && !has_ink(font, ' ');
    return is_text || font_from_strokes(font, size);
}
