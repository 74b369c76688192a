// Draws the help overlay, which lists the window's keys. The keys themselves are bound in
// controls.c.
#include "base/arrays.h"
#include "frontends/viewer/widgets.h"

enum { KEY_COLUMNS = 14, TOTAL_COLUMNS = 47, PADDING = 14 };

typedef enum { ANYWHERE, ON_DESKTOP, IN_BROWSER } host_t;

static const struct {
    const char *keys, *meaning;
    host_t host; // whether the key works in the desktop window, in the web page or in both
} ROWS[] = {{"Space", "play or pause", ANYWHERE},
            {"L", "turn looping on or off", ANYWHERE},
            {"R  Home", "reload the file and restart", ON_DESKTOP},
            {"R  Home", "restart", IN_BROWSER},
            {"End", "go to the end of the input", ANYWHERE},
            {"Left  Right", "step one transfer back or forward", ANYWHERE},
            {"[  ]", "step one scan back or forward", ANYWHERE},
            {",  .", "step one row back or forward", ANYWHERE},
            {"-  +  0", "slower, faster or real-time speed", ANYWHERE},
            {"Down  Up", "set exposure; ghosts show from +8", ANYWHERE},
            {"1 to 6", "choose a side panel", ANYWHERE},
            {"P", "hide or show the side panel", ANYWHERE},
            {"C", "show the next chip in the panel", ANYWHERE},
            {"Hover", "show an LED's duty and registers", ANYWHERE},
            {"Click", "explain why an LED is lit or dark", ANYWHERE},
            {"Wheel", "scroll, zoom or set the exposure", ANYWHERE},
            {"F12", "type on the simulated keyboard", ON_DESKTOP},
            {"Drop a file", "open the file", ANYWHERE},
            {"Q  Esc", "quit", ON_DESKTOP}};
enum { ROW_COUNT = COUNT_OF(ROWS) };

static bool is_listed(const viewer_t *viewer, size_t row) {
    return ROWS[row].host == ANYWHERE || (ROWS[row].host == IN_BROWSER) == viewer->in_browser;
}

// If the window is short, the rows are drawn closer together so that they all fit.
void draw_help(viewer_t *viewer, rect_t area) {
    const int padding = PADDING * viewer->unit;
    int count = 0;
    for (size_t row = 0; row < ROW_COUNT; row++) {
        count += is_listed(viewer, row);
    }
    const int pitch = clamp((area.height - 2 * padding) / clamp(count, 1, ROW_COUNT),
                            viewer->font.height, viewer->font.height * 3 / 2);
    const rect_t text = rect_inset(area, (area.width - TOTAL_COLUMNS * viewer->font.width) / 2,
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
