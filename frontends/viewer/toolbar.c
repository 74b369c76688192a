// Draws the row of buttons above the board, with which the user touches it.
#include "base/arrays.h"
#include "frontends/viewer/widgets.h"

static bool has_rgb_pixel(const board_t *board) {
    for (size_t i = 0; i < board->pixel_count; i++) {
        if (board->pixels[i].channel_count > 1) {
            return true;
        }
    }
    return false;
}

static void draw_tools(pen_t *pen) {
    static const char *const TOOLS[TOOL_COUNT][2] = {
        {"inspect", "Click an LED to see why it is lit or dark"},
        {"paint", "Click or drag over LEDs to write their duties"},
        {"open", "Click an LED to break it open, or to mend it"},
        {"short", "Click an LED to short it, or to mend it"}};
    static const char *const CHANNELS[] = {"red", "green", "blue", [ALL_CHANNELS] = "RGB"};
    viewer_t *viewer = pen->viewer;
    const editing_t *editing = &viewer->editing;
    for (tool_t tool = 0; tool < TOOL_COUNT; tool++) {
        pen_button(pen, TOOLS[tool][0], tool == editing->tool, DO_TOOL, tool);
        tip_of_last(viewer, TOOLS[tool][1]);
    }
    if (editing->tool == TOOL_PAINT) {
        char label[16];
        snprintf(label, sizeof label, "duty %u", editing->brush);
        pen_button(pen, label, false, DO_ASK_FOR_BRUSH, 0);
        tip_of_last(viewer, "Choose the duty to paint with");
    }
    if (editing->tool != TOOL_INSPECT && has_rgb_pixel(viewer_sim(viewer)->board)) {
        pen_button(pen, CHANNELS[editing->brush_channel], false, DO_BRUSH_CHANNEL, 0);
        tip_of_last(viewer, "Choose which LEDs of an RGB pixel the tool acts on");
    }
}

// The second group of buttons is at the right edge, and any that do not fit are left out.
void draw_toolbar(viewer_t *viewer, rect_t area) {
    const int unit = viewer->unit;
    const struct {
        const char *label, *tip;
        action_t action;
    } buttons[] = {
        {"insert", "Type a line of a trace, to be inserted at this moment", DO_TYPE_LINE},
        {"power", "Turn the chips off and on again", DO_POWER_CYCLE},
        {viewer_chip(viewer)->sdb ? "SDB high" : "SDB low ", "Drive the SDB pin to its other level",
         DO_TOGGLE_SDB}};
    clip_to(viewer, area);
    canvas_fill(&viewer->canvas, area, INK_SUNKEN);
    pen_t pen =
        pen_in(viewer, rect_inset(area, MARGIN * unit, (area.height - row_height(viewer)) / 2));
    draw_tools(&pen);
    const int least = pen.x;
    int right = pen.area.x + pen.area.width;
    for (size_t i = 0; i < COUNT_OF(buttons); i++) {
        pen.x = right - button_width(viewer, buttons[i].label);
        right = pen.x - 4 * unit;
        if (pen.x >= least) {
            pen_button(&pen, buttons[i].label, false, buttons[i].action, 0);
            tip_of_last(viewer, buttons[i].tip);
        }
    }
}
