// Draws the message that appears instead of the board when no LED driver was found in the input.
#include "frontends/viewer/widgets.h"

enum { TEXT_COLUMNS = 68, USUAL_LINES = 3 };

void draw_no_board(viewer_t *viewer, rect_t area) {
    const font_t *font = &viewer->font;
    const int side = clamp((area.width - TEXT_COLUMNS * font->width) / 2, font->width, INT_MAX);
    const int top = clamp((area.height - USUAL_LINES * font->height) / 2, 0, INT_MAX);
    canvas_fill(&viewer->canvas, area, INK_SUNKEN);
    pen_t pen = pen_in(viewer, rect_inset(area, side, top));
    pen_wrap(&pen, INK_WARNING,
             "No LED driver was found in this input, so there is no board to draw.");
    pen_gap(&pen);
    pen_wrap(&pen, INK_DIM,
             viewer->in_browser
                 ? "If you know which chip is on the bus, choose it in the Board menu."
                 : "If you know the chip, name it with --chip, as in --chip 3733@0x50.");
}
