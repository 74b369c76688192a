// Draws one frame of the window. This file lays out the header, the board, the side panel and the
// timeline, and draws the error banner and the outlines on the board.
#include <string.h>

#include "base/system/paths.h"
#include "frontends/viewer/widgets.h"
#include "sim/light/colour.h"

enum { HEADER_HEIGHT = 36, TRANSPORT_HEIGHT = 92, PANEL_COLUMNS = 54, MARGIN = 14 };
enum { LEAST_BOARD_WIDTH = 240, LEAST_BOARD_HEIGHT = 100 };

static const struct {
    const char *name;
    void (*draw)(pen_t *pen);
    bool needs_chip;
} PANELS[PANEL_COUNT] = {{"Why", draw_why, false},        {"Registers", draw_registers, true},
                         {"Effects", draw_effects, true}, {"Pins", draw_pins, true},
                         {"Bus", draw_bus, false},        {"Findings", draw_findings, false}};

static void clip_to(viewer_t *viewer, rect_t rect) {
    viewer->canvas.clip =
        rect_overlap(rect, (rect_t){0, 0, viewer->canvas.width, viewer->canvas.height});
}

static int panel_width(const viewer_t *viewer) {
    return PANEL_COLUMNS * viewer->font.width + 2 * MARGIN * viewer->unit;
}

static bool panel_fits(const viewer_t *viewer) {
    return viewer->canvas.width >= panel_width(viewer) + LEAST_BOARD_WIDTH * viewer->unit;
}

static bool draw_board(viewer_t *viewer, rect_t area) {
    if (viewer->scene == NULL || area.width != viewer->board_area.width ||
        area.height != viewer->board_area.height) {
        scene_free(viewer->scene);
        viewer->scene = scene_new_with_font(
            viewer_sim(viewer)->board, (unsigned)area.width, (unsigned)area.height,
            viewer->make_legend_font != NULL ? viewer->make_legend_font : font_from_strokes);
        viewer->picture = NULL;
    }
    viewer->board_area = area;
    if (viewer->scene == NULL) {
        return false;
    }
    if (viewer_sim(viewer)->board->chip_count == 0) {
        draw_no_board(viewer, area);
        return true;
    }
    if (scene_set_keys(viewer->scene, &viewer_sim(viewer)->keys_down)) {
        viewer->picture = NULL;
    }
    if (light_cache_update(&viewer->light_cache, viewer_sim(viewer), viewer_shutter_ns(viewer),
                           ghosts_show(viewer->exposure)) ||
        viewer->picture == NULL) {
        viewer->picture = scene_draw(viewer->scene, viewer->light_cache.lights, viewer->exposure);
    }
    canvas_copy(&viewer->canvas, area.x, area.y, viewer->picture);
    pen_t pen = pen_in(viewer, rect_inset(area, MARGIN * viewer->unit, 8 * viewer->unit));
    if (viewer_shutter_ns(viewer) != 0) {
        char shutter[32];
        format_duration((double)viewer_shutter_ns(viewer), shutter);
        pen_print(&pen, INK_DIM, "Showing only the light of the next %s", shutter);
    }
    return true;
}

static void outline(viewer_t *viewer, const pixel_t *pixel, ink_t ink) {
    rect_t place = scene_place(viewer->scene, pixel);
    place.x += viewer->board_area.x;
    place.y += viewer->board_area.y;
    canvas_box(&viewer->canvas, place, place.height / 5, viewer->unit, ink);
}

// Draws the F12 button and the hint about typing. While the user's key presses go to the simulated
// keyboard, it also draws a border round the board.
static void draw_typing(viewer_t *viewer, rect_t area) {
    const int margin = MARGIN * viewer->unit;
    const bool typing = viewer_is_typing(viewer);
    if (typing) {
        canvas_box(&viewer->canvas, rect_inset(area, viewer->unit, viewer->unit), 0,
                   2 * viewer->unit, INK_ACCENT);
    }
    const int top = area.y + area.height - margin - row_height(viewer);
    pen_t pen = pen_in(viewer, (rect_t){area.x + margin, top, 0, 0});
    if (viewer_can_type(viewer)) {
        pen_button(&pen, typing ? "F12: stop typing" : "F12: start typing", typing, DO_TYPING, 0);
    }
    pen.y += (row_height(viewer) - viewer->font.height) / 2;
    pen_print(&pen, typing ? INK_TEXT : INK_DIM, " %s",
              typing_hint(&viewer->typing, &viewer_sim(viewer)->board->matrix));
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
    const int left = area.width - MARGIN * viewer->unit - button_width(viewer, "? keys") -
                     (panel_fits(viewer) ? button_width(viewer, "panel") + 4 * viewer->unit : 0);
    canvas_fill(&viewer->canvas, (rect_t){left - MARGIN * viewer->unit, 0, area.width, area.height},
                INK_PANEL);
    pen = pen_in(viewer, (rect_t){left, (area.height - row_height(viewer)) / 2, 0, 0});
    if (panel_fits(viewer)) {
        pen_button(&pen, "panel", viewer->shows_panel, DO_TOGGLE_PANEL, 0);
    }
    pen_button(&pen, "? keys", viewer->shows_help, DO_HELP, 0);
}

static ink_t tab_ink(const viewer_t *viewer, panel_t panel, bool hovered) {
    severity_t worst = SEVERITY_NOTE;
    for (size_t i = 0; panel == PANEL_FINDINGS && i < viewer->progress.finding_count; i++) {
        worst = (severity_t)min_u64(worst, viewer->progress.findings[i].severity);
    }
    return worst == SEVERITY_NOTE && (hovered || panel == viewer->panel) ? INK_TEXT
                                                                         : severity_ink(worst);
}

static void draw_tabs(viewer_t *viewer, rect_t area) {
    const int unit = viewer->unit;
    canvas_fill(&viewer->canvas, (rect_t){area.x, area.y + area.height - unit, area.width, unit},
                INK_LINE);
    pen_t pen =
        pen_in(viewer, rect_inset(area, MARGIN * unit, (area.height - viewer->font.height) / 2));
    for (panel_t panel = 0; panel < PANEL_COUNT; panel++) {
        const int width = (int)strlen(PANELS[panel].name) * viewer->font.width;
        const rect_t tab = {pen.x, area.y, width, area.height};
        const bool hovered =
            add_click_target(viewer, rect_inset(tab, -viewer->font.width, 0), DO_PANEL, panel);
        if (panel == viewer->panel) {
            canvas_fill(&viewer->canvas,
                        (rect_t){tab.x, tab.y + tab.height - 2 * unit, width, 2 * unit},
                        INK_ACCENT);
        }
        pen_print(&pen, tab_ink(viewer, panel, hovered), "%s   ", PANELS[panel].name);
    }
}

static void draw_panel(viewer_t *viewer, rect_t area) {
    const int unit = viewer->unit;
    const int tabs = HEADER_HEIGHT * unit;
    const board_t *board = viewer_sim(viewer)->board;
    canvas_fill(&viewer->canvas, area, INK_PANEL);
    draw_tabs(viewer, (rect_t){area.x, area.y, area.width, tabs});
    const rect_t body = {area.x, area.y + tabs, area.width, area.height - tabs};
    clip_to(viewer, body);
    pen_t pen = pen_in(viewer, rect_inset(body, MARGIN * unit, 10 * unit));
    viewer->scroll = viewer->scroll > 0 ? viewer->scroll : 0;
    pen.y -= viewer->scroll;
    if (PANELS[viewer->panel].needs_chip && board->chip_count > 1) {
        char label[32];
        snprintf(label, sizeof label, "%s@0x%02X", part_get(board->chips[viewer->chip].part)->name,
                 board->chips[viewer->chip].address);
        pen_stepper(&pen, label, DO_CHIP);
        pen_end_row(&pen);
    }
    if (!PANELS[viewer->panel].needs_chip || board->chip_count > 0) {
        PANELS[viewer->panel].draw(&pen);
    }
    const int length = pen.y + viewer->scroll - body.y;
    const int most = length > body.height ? length - body.height : 0;
    if (viewer->scroll > most) {
        viewer->scroll = most;
        viewer->needs_drawing = true;
    } else if (most > 0) {
        canvas_box(&viewer->canvas,
                   (rect_t){body.x + body.width - 6 * unit,
                            body.y + viewer->scroll * body.height / length, 3 * unit,
                            body.height * body.height / length},
                   unit, 0, INK_FAINT);
    }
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
        pen_wrap(&pen, mix(INK_TEXT, INK_ERROR, 140), advice);
        area.height = clamp(pen.y + margin - area.y, 0, most);
    }
    return area.height;
}

// The side panel is left out if the window is too narrow. The header and the timeline are left out
// if it is too short.
bool viewer_draw(viewer_t *viewer) {
    const int unit = viewer->unit;
    const rect_t all = {0, 0, viewer->canvas.width, viewer->canvas.height};
    const bool has_bars =
        all.height >= (HEADER_HEIGHT + TRANSPORT_HEIGHT + LEAST_BOARD_HEIGHT) * unit;
    const int top = has_bars ? HEADER_HEIGHT * unit : 0;
    const int bottom = has_bars ? TRANSPORT_HEIGHT * unit : 0;
    const int side = viewer->shows_panel && panel_fits(viewer) ? panel_width(viewer) : 0;
    rect_t board = {0, top, all.width - side, all.height - top - bottom};
    viewer->panel_area = (rect_t){board.width, top, side, board.height};
    viewer->target_count = 0;
    viewer->needs_drawing = false;

    if (viewer_error(viewer) != NULL) {
        const int height = draw_error(viewer, board, viewer_error(viewer));
        board.y += height;
        board.height -= height;
    }
    clip_to(viewer, board);
    if (!draw_board(viewer, board)) {
        return false;
    }
    const pixel_t *hovered =
        add_click_target(viewer, board, DO_PICK, 0) && !viewer->shows_help &&
                !viewer_is_typing(viewer)
            ? scene_pixel_at(viewer->scene, viewer->mouse_x, viewer->mouse_y - board.y)
            : NULL;
    if (hovered != NULL) {
        outline(viewer, hovered, INK_DIM);
    }
    if (viewer->selected != NULL) {
        outline(viewer, viewer->selected, INK_TEXT);
    }
    if (viewer->typing.send != NULL && !viewer->progress.ended && has_bars) {
        draw_typing(viewer, board);
    }
    if (side > 0) {
        clip_to(viewer, viewer->panel_area);
        draw_panel(viewer, viewer->panel_area);
    }
    clip_to(viewer, all);
    if (has_bars) {
        draw_header(viewer, (rect_t){0, 0, all.width, top});
        draw_transport(viewer, (rect_t){0, all.height - bottom, all.width, bottom});
        canvas_fill(&viewer->canvas, (rect_t){0, top - unit, all.width, unit}, INK_LINE);
        canvas_fill(&viewer->canvas, (rect_t){0, all.height - bottom, all.width, unit}, INK_LINE);
    }
    if (hovered != NULL) {
        draw_tooltip(viewer, hovered);
    }
    if (viewer->shows_help) {
        draw_help(viewer, all);
    }
    return true;
}
