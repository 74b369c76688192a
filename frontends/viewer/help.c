// The card that lists the keys. controls.c says what each does.
#include "frontends/viewer/widgets.h"

enum { KEY_COLUMNS = 14, COLUMNS_IN_ALL = 47, PADDING = 14 };

static const struct {
    const char *keys, *meaning;
    bool in_browser; // it works there too
} ROWS[] = {{"Space", "play or pause", true},
            {"L", "loop", true},
            {"R  Home", "restart, reading the file again", true},
            {"End", "go to the end of the input", true},
            {"Left  Right", "step by a transfer", true},
            {"[  ]", "step by a scan", true},
            {",  .", "step by a row", true},
            {"-  +  0", "slower, faster, real time", true},
            {"Down  Up", "exposure; ghosts show from +8", true},
            {"1 to 6", "choose a panel", true},
            {"P", "hide or show the panel", true},
            {"C", "the next chip", true},
            {"Point, click", "an LED's registers, and its why", true},
            {"Wheel", "scroll, zoom, or set the exposure", true},
            {"F12", "type on live firmware's keyboard", false},
            {"Drop a file", "open it", true},
            {"Q  Esc", "quit", false}};
enum { ROW_COUNT = sizeof ROWS / sizeof ROWS[0] };

static bool is_listed(const viewer_t *viewer, size_t row) {
    return ROWS[row].in_browser || !viewer->in_browser;
}

// In a low window the rows move closer together.
void draw_help(viewer_t *viewer, rect_t area) {
    const int padding = PADDING * viewer->unit;
    int count = 0;
    for (size_t row = 0; row < ROW_COUNT; row++) {
        count += is_listed(viewer, row);
    }
    const int pitch = clamp((area.height - 2 * padding) / clamp(count, 1, ROW_COUNT),
                            viewer->font.height, viewer->font.height * 3 / 2);
    const rect_t text = rect_inset(area, (area.width - COLUMNS_IN_ALL * viewer->font.width) / 2,
                                   (area.height - count * pitch) / 2);
    add_click_target(viewer, area, DO_HELP, 0);
    canvas_shade(&viewer->canvas, area, 0, 150);
    canvas_box(&viewer->canvas, rect_inset(text, -2 * padding, -padding), 10 * viewer->unit, 0,
               INK_RAISED);
    int y = text.y + (pitch - viewer->font.height) / 2;
    for (size_t row = 0; row < ROW_COUNT; row++) {
        if (is_listed(viewer, row)) {
            pen_t pen = pen_in(viewer, (rect_t){text.x, y, 0, 0});
            pen_print(&pen, INK_ACCENT, "%-*s", KEY_COLUMNS, ROWS[row].keys);
            pen_print(&pen, INK_TEXT, "%s", ROWS[row].meaning);
            y += pitch;
        }
    }
}
