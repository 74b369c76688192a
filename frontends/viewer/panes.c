#include "frontends/viewer/panes.h"

#include <string.h>

enum { LEAST_COLUMNS = 54, TAB_HEIGHT = 36, GRIP_WIDTH = 6 };
// The room that one pane must leave for the board, and that two must.
enum { LEAST_BOARD_WIDTH = 240, ROOMY_BOARD_WIDTH = 680 };

static const struct {
    const char *name;
    void (*draw)(pen_t *pen);
    bool needs_chip;
    // These draw buttons above and below the content, which do not scroll. They may be null.
    void (*draw_header)(pen_t *pen), (*draw_footer)(pen_t *pen);
} PANELS[PANEL_COUNT] = {
    {"Why", draw_why, false, NULL, NULL},
    {"Registers", draw_registers, true, draw_register_pages, draw_register_buttons},
    {"Effects", draw_effects, true, NULL, NULL},
    {"Pins", draw_pins, true, NULL, NULL},
    {"Bus", draw_bus, false, NULL, NULL},
    {"Findings", draw_findings, false, NULL, NULL}};

static int pane_width(const viewer_t *viewer, int columns) {
    return columns * viewer->font.width + 2 * MARGIN * viewer->unit;
}

bool pane_fits(const viewer_t *viewer) {
    return viewer->canvas.width >=
           pane_width(viewer, LEAST_COLUMNS) + LEAST_BOARD_WIDTH * viewer->unit;
}

static int pane_count(const viewer_t *viewer) {
    if (!viewer->shows_panel || !pane_fits(viewer)) {
        return 0;
    }
    const int for_two = 2 * pane_width(viewer, LEAST_COLUMNS) + ROOMY_BOARD_WIDTH * viewer->unit;
    return viewer->canvas.width >= for_two ? 2 : 1;
}

int lay_out_panes(viewer_t *viewer, rect_t area) {
    const int count = pane_count(viewer);
    const int widest = (area.width - LEAST_BOARD_WIDTH * viewer->unit) / clamp(count, 1, MAX_PANES);
    const int width = clamp(pane_width(viewer, viewer->panel_columns), 0, widest);
    const int left = area.width - count * width;
    for (int pane = 0; pane < MAX_PANES; pane++) {
        viewer->panes[pane].area =
            (rect_t){left + pane * width, area.y, pane < count ? width : 0, area.height};
    }
    return left;
}

void drag_pane_edge(viewer_t *viewer) {
    const int width = (viewer->canvas.width - clamp(viewer->mouse_x, 0, viewer->canvas.width)) /
                      clamp(pane_count(viewer), 1, MAX_PANES);
    viewer->panel_columns =
        clamp((width - pane_width(viewer, 0)) / viewer->font.width, LEAST_COLUMNS, INT_MAX);
}

void show_panel(viewer_t *viewer, panel_t panel, size_t pane) {
    viewer->shows_panel = true;
    const size_t count = (size_t)clamp(pane_count(viewer), 1, MAX_PANES);
    pane = pane < count ? pane : 0;
    for (size_t other = 0; other < count; other++) {
        if (viewer->panes[other].panel == panel) {
            viewer->panes[other] =
                (pane_t){viewer->panes[pane].panel, viewer->panes[other].area, 0, 0};
        }
    }
    viewer->panes[pane] = (pane_t){panel, viewer->panes[pane].area, 0, 0};
}

static ink_t tab_ink(const viewer_t *viewer, panel_t panel, bool is_lit) {
    severity_t worst = SEVERITY_NOTE;
    for (size_t i = 0; panel == PANEL_FINDINGS && i < viewer->progress.finding_count; i++) {
        worst = (severity_t)min_u64(worst, viewer->progress.findings[i].severity);
    }
    return worst == SEVERITY_NOTE && is_lit ? INK_TEXT : severity_ink(worst);
}

static void draw_tabs(viewer_t *viewer, const pane_t *pane, rect_t area) {
    const int unit = viewer->unit;
    canvas_fill(&viewer->canvas, (rect_t){area.x, area.y + area.height - unit, area.width, unit},
                INK_LINE);
    pen_t pen =
        pen_in(viewer, rect_inset(area, MARGIN * unit, (area.height - viewer->font.height) / 2));
    for (panel_t panel = 0; panel < PANEL_COUNT; panel++) {
        const int width = (int)strlen(PANELS[panel].name) * viewer->font.width;
        const rect_t tab = {pen.x, area.y, width, area.height};
        const bool hovered =
            add_click_target(viewer, rect_inset(tab, -viewer->font.width, 0), DO_PANEL,
                             (int)panel + (pane - viewer->panes) * PANEL_COUNT);
        if (panel == pane->panel) {
            canvas_fill(&viewer->canvas,
                        (rect_t){tab.x, tab.y + tab.height - 2 * unit, width, 2 * unit},
                        INK_ACCENT);
        }
        pen_print(&pen, tab_ink(viewer, panel, hovered || panel == pane->panel), "%s",
                  PANELS[panel].name);
        pen.x += 3 * viewer->font.width;
    }
}

// Keeps the scrolling within the content, whose end is at `end_y`, and draws the scroll bar.
static void settle_scroll(viewer_t *viewer, pane_t *pane, rect_t body, int end_y) {
    const int unit = viewer->unit;
    const int length = end_y + pane->scroll + pane->above - body.y;
    const int most = clamp(length - body.height - pane->above, 0, INT_MAX);
    const int scroll = clamp(pane->scroll, -pane->above, most);
    if (scroll != pane->scroll) {
        pane->scroll = scroll;
        viewer->needs_drawing = true;
    } else if (length > body.height) {
        canvas_box(&viewer->canvas,
                   (rect_t){body.x + body.width - 6 * unit,
                            body.y + (scroll + pane->above) * body.height / length, 3 * unit,
                            body.height * body.height / length},
                   unit, 0, INK_RULE);
    }
}

// Draws a panel's footer at the bottom of `body`, and returns its height.
static int draw_footer(viewer_t *viewer, pane_t *pane, rect_t body) {
    const int unit = viewer->unit;
    const int height = row_height(viewer) + 12 * unit;
    const rect_t footer = {body.x, body.y + body.height - height, body.width, height};
    canvas_fill(&viewer->canvas, (rect_t){footer.x, footer.y, footer.width, unit}, INK_LINE);
    pen_t pen = pen_in(viewer, rect_inset(footer, MARGIN * unit, 6 * unit));
    PANELS[pane->panel].draw_footer(&pen);
    return height;
}

// Draws a panel's header at the top of `body`, after the choice of chip, and returns its height.
static int draw_header(viewer_t *viewer, const pane_t *pane, rect_t body) {
    const board_t *board = viewer_sim(viewer)->board;
    pen_t pen = pen_in(viewer, rect_inset(body, MARGIN * viewer->unit, 8 * viewer->unit));
    if (PANELS[pane->panel].needs_chip && board->chip_count > 1) {
        const chip_config_t *config = &board->chips[viewer->chip];
        pen_stepper(&pen,
                    printable("%s@0x%02X", part_get(config->part)->name, config->address).text,
                    DO_CHIP);
    }
    if (PANELS[pane->panel].draw_header != NULL) {
        PANELS[pane->panel].draw_header(&pen);
    } else if (pen.x > pen.area.x) {
        pen_end_row(&pen);
    }
    return pen.y - body.y - 4 * viewer->unit;
}

static void draw_pane(viewer_t *viewer, pane_t *pane) {
    const int unit = viewer->unit;
    const rect_t area = pane->area;
    const board_t *board = viewer_sim(viewer)->board;
    const bool needs_chip = PANELS[pane->panel].needs_chip;
    rect_t body = {area.x, area.y + TAB_HEIGHT * unit, area.width, area.height - TAB_HEIGHT * unit};
    clip_to(viewer, area);
    canvas_fill(&viewer->canvas, area, INK_PANEL);
    canvas_fill(&viewer->canvas, (rect_t){area.x, area.y, unit, area.height}, INK_LINE);
    draw_tabs(viewer, pane, (rect_t){area.x, area.y, area.width, TAB_HEIGHT * unit});
    if (needs_chip && board->chip_count == 0) {
        return;
    }
    if (PANELS[pane->panel].draw_footer != NULL) {
        body.height -= draw_footer(viewer, pane, body);
    }
    clip_to(viewer, body);
    const int header_height = draw_header(viewer, pane, body);
    body.y += header_height;
    body.height -= header_height;
    clip_to(viewer, body);
    pen_t pen = pen_in(viewer, rect_inset(body, MARGIN * unit, 4 * unit));
    pen.pane = pane;
    pen.y -= pane->scroll;
    pane->above = 0;
    PANELS[pane->panel].draw(&pen);
    settle_scroll(viewer, pane, body, pen.y);
}

// Draws the handle on the left edge of the panes, with which they are widened.
static void draw_grip(viewer_t *viewer, rect_t area) {
    const int unit = viewer->unit;
    clip_to(viewer, area);
    const bool is_lit =
        add_click_target(viewer, (rect_t){area.x, area.y, GRIP_WIDTH * unit, area.height}, DO_DRAG,
                         DRAG_PANEL_WIDTH) ||
        viewer->drag == DRAG_PANEL_WIDTH;
    tip_of_last(viewer, "Drag to widen the panel");
    canvas_box(
        &viewer->canvas,
        (rect_t){area.x + 2 * unit, area.y + area.height / 2 - 18 * unit, 3 * unit, 36 * unit},
        unit, 0, is_lit ? INK_ACCENT : INK_RULE);
}

void draw_panes(viewer_t *viewer) {
    for (pane_t *pane = viewer->panes; pane < viewer->panes + MAX_PANES; pane++) {
        if (pane->area.width > 0) {
            draw_pane(viewer, pane);
        }
    }
    if (viewer->panes[0].area.width > 0) {
        draw_grip(viewer, viewer->panes[0].area);
    }
}
