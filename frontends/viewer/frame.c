// Draws one frame of the window. This file lays out the header, the board, the side panels and the
// time axis, and draws the header and the error banner.
#include "base/arrays.h"
#include "base/system/paths.h"
#include "frontends/viewer/panes.h"

enum { HEADER_HEIGHT = 36, TOOLBAR_HEIGHT = 36, NOTICE_HEIGHT = 26, TRANSPORT_HEIGHT = 40 };
enum { LEAST_BOARD_HEIGHT = 100, LEAST_AXIS_HEIGHT = 66, USUAL_AXIS_PERCENT = 31 };

// Draws the buttons from the right edge, over the end of the title if there is too little room.
static void draw_header_buttons(viewer_t *viewer, rect_t area) {
    const editing_t *editing = &viewer->editing;
    char undo[32];
    snprintf(undo, sizeof undo, "undo edit %u", (unsigned)editing->edits.edit_count);
    const struct {
        const char *label;
        action_t action;
        bool is_shown, is_lit;
    } buttons[] = {{"? help", DO_HELP, true, viewer->shows_help},
                   {"panel", DO_TOGGLE_PANEL, pane_fits(viewer), viewer->shows_panel},
                   {"save", DO_SAVE, viewer->progress.ended, editing->is_unsaved},
                   {undo, DO_UNDO, editing->edits.edit_count > 0, false}};
    const int gap = 4 * viewer->unit;
    int left = area.width - MARGIN * viewer->unit + gap;
    canvas_fill(&viewer->canvas, (rect_t){left - gap, 0, area.width, area.height}, INK_PANEL);
    for (size_t i = 0; i < COUNT_OF(buttons); i++) {
        if (buttons[i].is_shown) {
            const int width = button_width(viewer, buttons[i].label) + gap;
            left -= width;
            canvas_fill(&viewer->canvas, (rect_t){left - gap, 0, width + gap, area.height},
                        INK_PANEL);
            pen_t pen =
                pen_in(viewer, (rect_t){left, (area.height - row_height(viewer)) / 2, 0, 0});
            pen_button(&pen, buttons[i].label, buttons[i].is_lit, buttons[i].action, 0);
        }
    }
}

static void draw_header(viewer_t *viewer, rect_t area) {
    const board_t *board = viewer_sim(viewer)->board;
    canvas_fill(&viewer->canvas, area, INK_PANEL);
    const char *name = store_name(viewer->store);
    pen_t pen = pen_in(
        viewer, rect_inset(area, MARGIN * viewer->unit, (area.height - viewer->font.height) / 2));
    pen_print(&pen, INK_TEXT, "%s   ", path_file_name(name));
    if (board->has_layout) {
        pen_print(&pen, INK_DIM, "%s   ", board->name);
    }
    for (size_t chip = 0; chip < board->chip_count && board->chip_count <= 4; chip++) {
        pen_print(&pen, INK_FAINT, "%s@0x%02X  ", part_get(board->chips[chip].part)->name,
                  board->chips[chip].address);
    }
    if (board->chip_count > 4) {
        pen_print(&pen, INK_FAINT, "%zu chips", board->chip_count);
    }
    draw_header_buttons(viewer, area);
}

// Returns the sentence under an error message, which says what the window is showing meanwhile.
static const char *error_advice(const viewer_t *viewer) {
    if (!viewer->has_error) {
        return "The input is shown only up to this error.";
    }
    if (viewer->error_is_in_dropped_file) {
        return "The dropped file was not opened. Press Esc to dismiss this message.";
    }
    return "The window shows the last version that loaded. Fix the file and save it again.";
}

// Draws an error banner at the top of `area`, and returns its height, which is at most half of the
// area. The first of the two passes draws nothing, and only measures the text.
static int draw_error(viewer_t *viewer, rect_t area, const problem_t *error) {
    const int most = area.height / 2;
    const int margin = MARGIN * viewer->unit;
    const char *advice = error_advice(viewer);
    for (int pass = 0; pass < 2; pass++) {
        clip_to(viewer, pass == 0 ? (rect_t){0} : area);
        canvas_fill(&viewer->canvas, area, mix(INK_SUNKEN, INK_ERROR, 70));
        pen_t pen = pen_in(viewer, rect_inset(area, margin, margin));
        pen_wrap(&pen, INK_TEXT, error->message);
        pen_wrap(&pen, mix(INK_TEXT, INK_ERROR, 90), advice);
        area.height = clamp(pen.y + margin - area.y, 0, most);
    }
    return area.height;
}

// Returns the height of the time axis. While the user is typing on a keyboard, the axis makes room
// for that, unless they have chosen its height.
static int axis_height(const viewer_t *viewer, int room) {
    const int unit = viewer->unit;
    int height = viewer->axis.height * unit;
    if (height == 0 && !viewer_is_typing(viewer)) {
        height = viewer->canvas.height * USUAL_AXIS_PERCENT / 100;
    }
    return clamp(height, LEAST_AXIS_HEIGHT * unit, room - LEAST_BOARD_HEIGHT * unit);
}

// Cuts a strip off the top of an area, and returns it.
static rect_t take_top(rect_t *area, int height) {
    const rect_t strip = {area->x, area->y, area->width, height};
    area->y += height;
    area->height -= height;
    return strip;
}

// Draws the part of the window to the left of the side panels. The tools are left out if they would
// leave too little room for the board.
static bool draw_workbench(viewer_t *viewer, rect_t area, bool has_bars) {
    const int unit = viewer->unit;
    if (viewer_error(viewer) != NULL) {
        take_top(&area, draw_error(viewer, area, viewer_error(viewer)));
    }
    const bool is_live = store_is_pipe(viewer->store) && !viewer->progress.ended;
    if (!is_live && viewer_sim(viewer)->board->chip_count > 0 && has_bars &&
        area.height >= (LEAST_BOARD_HEIGHT + TOOLBAR_HEIGHT + NOTICE_HEIGHT) * unit) {
        draw_toolbar(viewer, take_top(&area, TOOLBAR_HEIGHT * unit));
    }
    area.height -= has_bars ? NOTICE_HEIGHT * unit : 0;
    return draw_board(viewer, area);
}

// The side panel is left out if the window is too narrow. The header and the time axis are left out
// if it is too short.
bool viewer_draw(viewer_t *viewer) {
    const int unit = viewer->unit;
    const rect_t all = {0, 0, viewer->canvas.width, viewer->canvas.height};
    const bool has_bars =
        all.height >=
        (HEADER_HEIGHT + LEAST_BOARD_HEIGHT + LEAST_AXIS_HEIGHT + TRANSPORT_HEIGHT) * unit;
    rect_t rest = all;
    const rect_t header = take_top(&rest, has_bars ? HEADER_HEIGHT * unit : 0);
    const int room = rest.height - (has_bars ? TRANSPORT_HEIGHT * unit : 0);
    rect_t workbench = take_top(&rest, has_bars ? room - axis_height(viewer, room) : room);
    const rect_t axis = take_top(&rest, room - workbench.height);
    workbench.width = lay_out_panes(viewer, workbench);
    viewer->target_count = 0;
    viewer->needs_drawing = viewer->hovered.is_set = false;
    viewer->tip[0] = '\0';

    if (!draw_workbench(viewer, workbench, has_bars)) {
        return false;
    }
    draw_panes(viewer);
    draw_board_marks(viewer);
    draw_notice(viewer, workbench);
    viewer->axis.area = viewer->axis.plot = viewer->axis.ruler = (rect_t){0};
    if (has_bars) {
        draw_axis(viewer, axis);
        clip_to(viewer, all);
        draw_header(viewer, header);
        draw_transport(viewer, rest);
        canvas_fill(&viewer->canvas, (rect_t){0, header.height - unit, all.width, unit}, INK_LINE);
    }
    clip_to(viewer, all);
    const pixel_t *hovered = pixel_under_mouse(viewer);
    if (viewer->shows_help) {
        draw_help(viewer, all);
    } else if (viewer->tip[0] != '\0' && viewer->editing.prompt.kind == PROMPT_NONE) {
        draw_tip(viewer);
    } else if (hovered != NULL && hovered != viewer->selected && viewer->drag == DRAG_NOTHING &&
               !viewer_is_typing(viewer) && viewer->editing.tool == TOOL_INSPECT) {
        draw_led_tooltip(viewer, hovered);
    }
    return true;
}
