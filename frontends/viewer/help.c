// Draws the help overlay, which lists the window's keys and shows how to do the common tasks. The
// keys themselves are bound in controls.c.
#include "base/arrays.h"
#include "frontends/viewer/widgets.h"

enum { KEY_COLUMNS = 12, TEXT_COLUMNS = 47, MOST_COLUMNS = 3, PADDING = 16 };

typedef enum { ANYWHERE, ON_DESKTOP, IN_BROWSER } host_t;

// A row with no meaning is a heading, and one with no keys is a paragraph.
typedef struct {
    const char *keys, *meaning;
    host_t host; // whether the key works in the desktop window, in the web page or in both
} help_row_t;

static const help_row_t TIME[] = {
    {"Moving in time", NULL, ANYWHERE},
    {"Space", "play or pause", ANYWHERE},
    {"L", "turn looping on or off", ANYWHERE},
    {"Home  End", "go to the start or the end", ANYWHERE},
    {"R", "read the file again and restart", ON_DESKTOP},
    {"Left Right", "step by one transfer", ANYWHERE},
    {"[  ]", "step by one scan", ANYWHERE},
    {",  .", "step by one row", ANYWHERE},
    {"E", "next event of a chip", ANYWHERE},
    {"F", "next finding", ANYWHERE},
    {"W", "next write to the LED or register that you clicked last", ANYWHERE},
    {"Shift", "with E, F or W: the previous one", ANYWHERE},
    {"-  +  0", "slower, faster or real-time speed", ANYWHERE},
    {"The time axis", NULL, ANYWHERE},
    {"Wheel Z X", "zoom in or out", ANYWHERE},
    {"V", "show the whole run", ANYWHERE},
    {"Drag", "pan the lanes; in the ruler, move the playhead", ANYWHERE},
    {"Click", "go there", ANYWHERE},
    {"Hover", "show a pulse's length", ANYWHERE},
    {"A  B", "put a cursor on the edge at the mouse, or else at the playhead", ANYWHERE},
    {"Wheel", "over the names: scroll the lanes", ANYWHERE},
    {0}};

static const help_row_t BOARD[] = {
    {"Looking", NULL, ANYWHERE},
    {"Hover", "describe an LED or a register", ANYWHERE},
    {"Click", "explain why an LED is lit or dark", ANYWHERE},
    {"Down  Up", "set exposure; ghosts show from +8", ANYWHERE},
    {"1 to 6", "choose a side panel", ANYWHERE},
    {"P", "hide or show the side panel", ANYWHERE},
    {"C", "show the next chip", ANYWHERE},
    {"Touching: each edit is inserted at the playhead", NULL, ANYWHERE},
    {"Click", "change a field in Registers, or choose a register to write or read", ANYWHERE},
    {"T", "next tool: paint, open or short", ANYWHERE},
    {"H", "drive SDB low or high", ANYWHERE},
    {"Y", "turn the power off and on", ANYWHERE},
    {"I", "insert a line of a trace", ANYWHERE},
    {"U", "undo the last edit", ANYWHERE},
    {"S", "save as .trace, .h or .py", ANYWHERE},
    {"Other", NULL, ANYWHERE},
    {"F12", "type on the simulated keyboard", ON_DESKTOP},
    {"Drop a file", "open the file", ANYWHERE},
    {"Esc", "put away a tool or the cursors", IN_BROWSER},
    {"Esc", "put away a tool or the cursors; if there are none, quit", ON_DESKTOP},
    {"Q", "quit", ON_DESKTOP},
    {0}};

static const help_row_t TASKS[] = {
    {"Measure a pulse", NULL, ANYWHERE},
    {NULL,
     "Press E to reach it, and Z until it is wide. Point at one edge and press A, then at the "
     "other and press B. The lane `scan` shows the rows and their blanking.",
     ANYWHERE},
    {"Make a 3733 pulse INTB", NULL, ANYWHERE},
    {NULL,
     "In Registers, write 01 to a byte of the page ABM. Set LTB, IAC, IAB, B_EN and SSD to 1, and "
     "write 00 to Time Update.",
     ANYWHERE},
    {"Light an LED", NULL, ANYWHERE},
    {NULL, "Click it, and then `light it` in Why.", ANYWHERE},
    {"See what a reset cleared", NULL, ANYWHERE},
    {NULL,
     "Press E to reach it, or choose the Reset register and click `read`. Registers shows in red "
     "what was lost.",
     ANYWHERE},
    {"Detect an open LED", NULL, ANYWHERE},
    {NULL,
     "Light the LED, and click it with the tool `open`. In Registers, set GCC to 1, and then OSD "
     "(or OSDE) to 1. Press E for the result.",
     ANYWHERE},
    {"Correct a trace", NULL, ANYWHERE},
    {NULL, "Press F to reach the finding, I to insert a line before it, and S to save.", ANYWHERE},
    {0}};

static void draw_rows(pen_t *pen, const help_row_t *row) {
    for (; row->keys != NULL || row->meaning != NULL; row++) {
        if (row->host != ANYWHERE && (row->host == IN_BROWSER) != pen->viewer->in_browser) {
            continue;
        }
        if (row->meaning == NULL) {
            pen_gap(pen);
            pen_wrap(pen, INK_WARNING, row->keys);
            continue;
        }
        if (row->keys != NULL) {
            pen_print(pen, INK_ACCENT, "%-*s", KEY_COLUMNS, row->keys);
        }
        pen_wrap(pen, INK_TEXT, row->meaning);
    }
}

// Draws the three lists in as many columns, or with the last ones under each other. Returns the
// height.
static int draw_lists(viewer_t *viewer, rect_t area, int columns) {
    static const help_row_t *const LISTS[] = {TIME, BOARD, TASKS};
    const int pitch = (TEXT_COLUMNS + 3) * viewer->font.width;
    int bottom = area.y;
    pen_t pen = pen_in(viewer, area);
    for (int list = 0; list < (int)COUNT_OF(LISTS); list++) {
        if (list < columns) {
            pen = pen_in(viewer,
                         (rect_t){area.x + list * pitch, area.y,
                                  clamp(TEXT_COLUMNS * viewer->font.width, 0, area.width), 0});
        }
        draw_rows(&pen, LISTS[list]);
        bottom = pen.y > bottom ? pen.y : bottom;
    }
    return bottom - area.y;
}

// If the help is taller than the window, it scrolls with the wheel.
void draw_help(viewer_t *viewer, rect_t area) {
    const int padding = PADDING * viewer->unit;
    const int pitch = (TEXT_COLUMNS + 3) * viewer->font.width;
    const int columns = clamp((area.width - 2 * padding) / pitch, 1, MOST_COLUMNS);
    const int width = clamp(columns * pitch - 3 * viewer->font.width, 0, area.width - 2 * padding);
    clip_to(viewer, (rect_t){0});
    const int height = draw_lists(viewer, (rect_t){0, 0, width, 0}, columns);
    const int hidden = clamp(height + 2 * padding - area.height, 0, INT_MAX);
    viewer->help_scroll = clamp(viewer->help_scroll, 0, hidden);
    const rect_t text = {(area.width - width) / 2,
                         (area.height + hidden - height) / 2 - viewer->help_scroll, width, height};
    clip_to(viewer, area);
    add_click_target(viewer, area, DO_HELP, 0);
    canvas_shade(&viewer->canvas, area, 0, 150);
    canvas_box(&viewer->canvas, rect_inset(text, -padding, -padding), 10 * viewer->unit, 0,
               INK_RAISED);
    draw_lists(viewer, text, columns);
    if (viewer->help_scroll < hidden) {
        pen_t pen = pen_in(
            viewer, (rect_t){text.x, area.height - viewer->font.height - padding / 2, width, 0});
        canvas_fill(
            &viewer->canvas,
            (rect_t){text.x - padding, pen.y - padding / 2, width + 2 * padding, area.height},
            INK_RAISED);
        pen_print(&pen, INK_DIM, "Turn the wheel for more.");
    }
}
