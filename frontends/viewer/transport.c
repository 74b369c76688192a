// Draws the bar at the bottom of the window: the time, and the buttons for playing, stepping,
// zooming, speed and exposure.
#include <string.h>

#include "base/arrays.h"
#include "frontends/viewer/widgets.h"

static void draw_play_buttons(pen_t *pen) {
    viewer_t *viewer = pen->viewer;
    canvas_t *canvas = &viewer->canvas;
    const int unit = viewer->unit;
    const int side = row_height(viewer);
    rect_t icon = {pen->x + 11 * unit, pen->y + 7 * unit, 10 * unit, side - 14 * unit};
    pen_button(pen, "  ", false, DO_RESTART, 0);
    canvas_fill(canvas, (rect_t){icon.x - unit, icon.y, 2 * unit, icon.height}, INK_DIM);
    canvas_arrowhead(canvas, (rect_t){icon.x + unit, icon.y, 9 * unit, icon.height}, false,
                     INK_DIM);
    icon = (rect_t){pen->x + 3 * viewer->font.width / 2 + 3 * unit, pen->y + 6 * unit, 10 * unit,
                    side - 12 * unit};
    pen_button(pen, "   ", true, DO_PAUSE, 0);
    if (viewer->paused) {
        canvas_arrowhead(canvas, icon, true, INK_ACCENT);
    } else {
        canvas_fill(canvas, (rect_t){icon.x, icon.y, 3 * unit, icon.height}, INK_ACCENT);
        canvas_fill(canvas, (rect_t){icon.x + 7 * unit, icon.y, 3 * unit, icon.height}, INK_ACCENT);
    }
    pen_button(pen, "loop", viewer->looping, DO_LOOP, 0);
}

// Draws the steppers at the right edge. If they do not all fit, the least needed are left out.
static void draw_steppers(pen_t *pen) {
    const viewer_t *viewer = pen->viewer;
    char speed[32];
    char exposure[32];
    const double factor = viewer_speed(viewer);
    snprintf(speed, sizeof speed, factor < 1 ? "speed 1/%-5.0f" : "speed x%-6.0f",
             factor < 1 ? 1 / factor : factor);
    snprintf(exposure, sizeof exposure, "exposure %+-3.0f", viewer->exposure);
    const struct {
        const char *label;
        action_t action;
        size_t rank; // 0 for the most needed
    } steppers[] = {{"event", DO_GO_TO_EVENT, 0},
                    {"finding", DO_GO_TO_FINDING, 4},
                    {"transfer", DO_STEP_TRANSFER, 2},
                    {"scan", DO_STEP_SCAN, 6},
                    {"row", DO_STEP_ROW, 7},
                    {"zoom", DO_ZOOM_AXIS, 1},
                    {speed, DO_SPEED, 3},
                    {exposure, DO_EXPOSURE, 5}};
    const int gap = 6 * viewer->unit;
    int left = pen->area.x + pen->area.width + gap;
    size_t ranks_shown = 0;
    for (size_t i = 0; ranks_shown < COUNT_OF(steppers); i = (i + 1) % COUNT_OF(steppers)) {
        const int width = stepper_width(viewer, steppers[i].label) + gap;
        if (steppers[i].rank == ranks_shown && left - width < pen->x) {
            break;
        }
        if (steppers[i].rank == ranks_shown) {
            left -= width;
            ranks_shown++;
        }
    }
    for (size_t i = 0; i < COUNT_OF(steppers); i++) {
        if (steppers[i].rank < ranks_shown) {
            pen->x = left;
            left += stepper_width(viewer, steppers[i].label) + gap;
            pen_stepper(pen, steppers[i].label, steppers[i].action);
        }
    }
}

void draw_transport(viewer_t *viewer, rect_t area) {
    const int unit = viewer->unit;
    const phrase_t now = phrase_moment(viewer_sim(viewer)->now_ns);
    canvas_fill(&viewer->canvas, area, INK_PANEL);
    canvas_fill(&viewer->canvas, (rect_t){area.x, area.y, area.width, unit}, INK_LINE);
    pen_t pen =
        pen_in(viewer, rect_inset(area, MARGIN * unit, (area.height - row_height(viewer)) / 2));
    draw_play_buttons(&pen);
    pen.y += 4 * unit;
    const int fine = (int)strlen(now.text) - (int)strlen("000 s"); // where the microseconds begin
    pen_print(&pen, INK_TEXT, " %.*s", fine, now.text);
    pen_print(&pen, INK_DIM, "%s ", now.text + fine);
    if (!viewer->progress.ended) {
        pen_print(&pen, INK_GOOD, store_is_pipe(viewer->store) ? " live " : " reading ");
    }
    pen.y -= 4 * unit;
    draw_steppers(&pen);
}
