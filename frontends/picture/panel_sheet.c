#include "frontends/picture/panel_sheet.h"

#include <string.h>

#include "frontends/picture/font.h"
#include "frontends/picture/scene.h"

enum { FONT_SIZE = 16, TITLE_HEIGHT = 36, GAP = 8, LEAST_WIDTH = 200 };
enum { PAPER = 0x24272E, TITLE_INK = 0xE6E8EC };

static void draw_title(canvas_t *sheet, const font_t *font, rect_t place, const char *title) {
    const size_t room = (size_t)((place.width - GAP) / font->width);
    const char *end = strlen(title) > room ? title + strlen(title) - room : title;
    font_draw(font, sheet, place.x + GAP, place.y + (TITLE_HEIGHT - font->height) / 2, end,
              strlen(end), TITLE_INK);
}

bool panel_sheet_draw(canvas_t *sheet, const panels_t *panels) {
    unsigned natural_width;
    unsigned natural_height;
    scene_natural_size(panels->board, &natural_width, &natural_height);
    const int width = natural_width / 2 > LEAST_WIDTH ? (int)natural_width / 2 : LEAST_WIDTH;
    const int height = (int)natural_height / 2;
    font_t font = {0};
    scene_t *scene = scene_new(panels->board, (unsigned)width, (unsigned)height);
    const bool has_memory =
        scene != NULL && font_from_strokes(&font, FONT_SIZE) &&
        canvas_resize(sheet, GAP + PANEL_COUNT * (width + GAP), TITLE_HEIGHT + height + GAP);
    if (has_memory) {
        canvas_fill(sheet, (rect_t){0, 0, sheet->width, sheet->height}, PAPER);
    }
    for (int panel = 0; has_memory && panel < PANEL_COUNT; panel++) {
        const int left = GAP + panel * (width + GAP);
        draw_title(sheet, &font, (rect_t){left, 0, width, TITLE_HEIGHT}, panels->titles[panel]);
        if (panels->is_known[panel]) {
            canvas_copy(sheet, left, TITLE_HEIGHT, scene_draw(scene, panels->lights[panel], 0));
        } else {
            draw_title(sheet, &font, (rect_t){left, height / 2, width, TITLE_HEIGHT},
                       "(not in snapshot)");
        }
    }
    font_free(&font);
    scene_free(scene);
    return has_memory;
}
