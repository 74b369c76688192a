#include "frontends/picture/font.h"

#include <math.h>
#include <stdlib.h>

// The pen strokes of each glyph of the built-in font. Each pair of digits is a point that the pen
// moves to, and a space lifts the pen. The first digit is x, from 0 to 4. The second is y: 0 is the
// top of a capital, 2 the top of a small letter, 6 the baseline and 8 the end of a descender.
static const char *const STROKES[LAST_GLYPH - FIRST_GLYPH + 1] = {
    "",
    "2024 2626",
    "1012 3032",
    "1115 3135 0242 0444",
    "4111021333443505 2026",
    "0101 4105 4545",
    "461211203132040516264443",
    "2022",
    "30121436",
    "10323416",
    "2125 0244 0442",
    "2125 0343",
    "252617",
    "1333",
    "2526",
    "4006",
    "103041453616050110 3214",
    "112026 1636",
    "01103041420646",
    "011030414233233344453616 1605",
    "36300444",
    "400002324345361605",
    "3010010516364544331304",
    "004016",
    "13020110304142331304051636454433",
    "4233130201103041453616",
    "2223 2526",
    "2223 252617",
    "410345",
    "0242 0444",
    "014305",
    "01103041422324 2626",
    "3616050110304144242242",
    "062046 1434",
    "06003041423303 3344453606",
    "4130100105163645",
    "00304145360600",
    "40000646 0333",
    "400006 0333",
    "41301001051636454323",
    "0006 4046 0343",
    "1030 2026 1636",
    "2040453616 1605",
    "0006 400346",
    "000646",
    "0600234046",
    "06004640",
    "103041453616050110",
    "06003041423303",
    "103041453616050110 2447",
    "06003041423303 2346",
    "413010010213334445361605",
    "0040 2026",
    "000516364540",
    "002640",
    "0016233640",
    "0046 4006",
    "002340 2326",
    "00400646",
    "30101636",
    "0046",
    "10303616",
    "022042",
    "0747",
    "1021",
    "1232434616051444",
    "00063645433202",
    "4212030516 1646",
    "40461605031242",
    "044443321203051646",
    "40302126 0242",
    "461605031242473818",
    "0006 03123243 4346",
    "2020 122226 1636",
    "3030 2232372808",
    "0006 420446",
    "1020253646",
    "06023243 4346 2226",
    "0602 03123243 4346",
    "123243453616050312",
    "080232434536 3606",
    "484212030516 1646",
    "1216 14233242",
    "42120314344536 3606",
    "101526 2646 0242",
    "0205163645 4246",
    "022642",
    "0216243642",
    "0246 4206",
    "0226 421808",
    "02420646",
    "30212213242536",
    "2027",
    "10212233242516",
    "04133443"};

bool font_resize(font_t *font, int width, int height) {
    font_free(font);
    uint8_t *masks = calloc(LAST_GLYPH - FIRST_GLYPH + 1, (size_t)width * (size_t)height);
    if (masks != NULL) {
        *font = (font_t){width, height, masks};
    }
    return masks != NULL;
}

bool font_resize_for_size(font_t *font, int size) {
    return font_resize(font, (size * 8 + 6) / 13, (size * 16 + 6) / 13);
}

uint8_t *font_mask(const font_t *font, char letter) {
    const int glyph = letter >= FIRST_GLYPH && letter <= LAST_GLYPH ? letter : '?';
    return &font->masks[(glyph - FIRST_GLYPH) * font->width * font->height];
}

void font_free(font_t *font) {
    free(font->masks);
    *font = (font_t){0};
}

// Converts a stroke's digit to a coordinate. The result is moved to the centre of a canvas pixel,
// which keeps the strokes sharp.
static float snap(char digit, float first, float step) {
    return floorf(first + (float)(digit - '0') * step + 0.5F) + 0.5F;
}

static float distance_to_glyph(const char *at, float x, float y, float size) {
    float nearest = INFINITY;
    for (; at[0] != '\0' && at[2] != '\0'; at += at[2] == ' ' ? 3 : 2) {
        if (at[2] != ' ') {
            nearest = fminf(nearest, distance_to_line(x, y, snap(at[0], 0.07F * size, 0.1F * size),
                                                      snap(at[1], 0.2F * size, 0.118F * size),
                                                      snap(at[2], 0.07F * size, 0.1F * size),
                                                      snap(at[3], 0.2F * size, 0.118F * size)));
        }
    }
    return nearest;
}

bool font_from_strokes(font_t *font, int size) {
    if (!font_resize_for_size(font, size)) {
        return false;
    }
    for (int letter = FIRST_GLYPH; letter <= LAST_GLYPH; letter++) {
        uint8_t *mask = font_mask(font, (char)letter);
        for (int y = 0; y < font->height; y++) {
            for (int x = 0; x < font->width; x++) {
                const float distance = distance_to_glyph(
                    STROKES[letter - FIRST_GLYPH], (float)x + 0.5F, (float)y + 0.5F, (float)size);
                *mask++ = (uint8_t)(255 * coverage(distance - (float)size / 24, 1));
            }
        }
    }
    return true;
}

int font_draw(const font_t *font, canvas_t *canvas, int x, int y, const char *text, size_t length,
              ink_t ink) {
    for (const char *at = text; at < text + length; at++) {
        if ((*at & 0xC0) == 0x80) { // a UTF-8 continuation byte takes no space
            continue;
        }
        if (*at != ' ') {
            canvas_stencil(canvas, (rect_t){x, y, font->width, font->height}, font_mask(font, *at),
                           ink);
        }
        x += font->width;
    }
    return x;
}
