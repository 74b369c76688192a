#include "frontends/viewer/sdl/typeface.h"

#include <SDL_ttf.h>

#include "base/system/fonts.h"

static void copy_glyph(font_t *font, TTF_Font *face, char letter) {
    SDL_Surface *glyph =
        TTF_RenderGlyph_Blended(face, (Uint16)letter, (SDL_Color){255, 255, 255, 255});
    uint8_t *mask = font_mask(font, letter);
    for (int y = 0; glyph != NULL && y < glyph->h && y < font->height; y++) {
        const Uint32 *row = (const Uint32 *)glyph->pixels + y * glyph->pitch / (int)sizeof(Uint32);
        for (int x = 0; x < glyph->w && x < font->width; x++) {
            mask[y * font->width + x] = (uint8_t)(row[x] >> glyph->format->Ashift);
        }
    }
    SDL_FreeSurface(glyph);
}

static bool load_file(font_t *font, const char *path, int size) {
    TTF_Font *face = TTF_OpenFont(path, size);
    if (face == NULL) {
        return false;
    }
    int width = 0;
    TTF_SetFontHinting(face, TTF_HINTING_LIGHT);
    TTF_GlyphMetrics(face, 'M', NULL, NULL, NULL, NULL, &width);
    const bool loaded =
        width > 0 && TTF_FontHeight(face) > 0 && font_resize(font, width, TTF_FontHeight(face));
    for (int letter = FIRST_GLYPH; loaded && letter <= LAST_GLYPH; letter++) {
        copy_glyph(font, face, (char)letter);
    }
    TTF_CloseFont(face);
    return loaded;
}

bool load_typeface(font_t *font, int size) {
    const char *chosen = SDL_getenv("IS31SIM_FONT");
    bool loaded = false;
    if (TTF_Init() == 0) {
        loaded = chosen != NULL && load_file(font, chosen, size);
        char path[PATH_MAX];
        for (size_t i = 0; chosen == NULL && !loaded && monospaced_font_path(i, path); i++) {
            loaded = load_file(font, path, size);
        }
        TTF_Quit();
    }
    return loaded || font_from_strokes(font, size);
}
