// Draws the bar at the bottom of the window: the timeline with its marks, and the buttons for
// playing, stepping, speed and exposure.
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/arrays.h"
#include "frontends/viewer/widgets.h"

enum { MARGIN = 14, TRACK_HEIGHT = 22, LABEL_COLUMNS = 14 };

static int x_of(const viewer_t *viewer, uint64_t time_ns) {
    const double share = fmin((double)time_ns / (double)viewer_span_ns(viewer), 1);
    return viewer->track.x + (int)lround(share * (viewer->track.width - 1));
}

static void draw_marks(viewer_t *viewer) {
    const reading_progress_t *progress = &viewer->progress;
    const rect_t track = viewer->track;
    const int unit = viewer->unit;
    for (int kind = MARK_TRANSFER; kind <= MARK_INTERRUPT; kind++) {
        for (size_t i = 0; i < MARK_COUNT; i++) {
            const int x = progress->marks[i] & kind ? x_of(viewer, i * progress->mark_ns) : -1;
            if (x >= 0 && kind == MARK_TRANSFER) {
                canvas_fill(&viewer->canvas,
                            (rect_t){x, track.y + 7 * unit,
                                     x_of(viewer, (i + 1) * progress->mark_ns) - x + unit,
                                     track.height - 14 * unit},
                            mix(INK_RAISED, INK_ACCENT, 150));
            } else if (x >= 0) {
                canvas_fill(&viewer->canvas, (rect_t){x - unit, track.y, 2 * unit, track.height},
                            INK_INTERRUPT);
            }
        }
    }
    for (size_t i = progress->finding_count; i-- > 0;) {
        const finding_t *finding = &progress->findings[i];
        if (finding->severity != SEVERITY_NOTE) {
            const rect_t dot = {x_of(viewer, finding->origin.time_ns) - 4 * unit,
                                track.y - 4 * unit, 8 * unit, 8 * unit};
            canvas_box(&viewer->canvas, dot, 4 * unit, 0, severity_ink(finding->severity));
        }
    }
}

// Labels the timeline at round intervals of time (1, 2 or 5 times a power of ten), as closely as
// the labels fit.
static void draw_scale(viewer_t *viewer) {
    const double span_ns = (double)viewer_span_ns(viewer);
    const rect_t track = viewer->track;
    const double least_ns =
        span_ns * (double)LABEL_COLUMNS * viewer->font.width / fmax(track.width, 1);
    const double decade = pow(10, floor(log10(least_ns)));
    const double step_ns = decade * (least_ns <= 2 * decade ? 2 : least_ns <= 5 * decade ? 5 : 10);
    for (int i = 0; i * step_ns < span_ns - least_ns / 2; i++) {
        char label[32];
        format_duration(i * step_ns, label);
        const int x = x_of(viewer, (uint64_t)(i * step_ns));
        const int y = track.y + track.height + viewer->unit;
        canvas_fill(&viewer->canvas, (rect_t){x, y, viewer->unit, 6 * viewer->unit}, INK_FAINT);
        font_draw(&viewer->font, &viewer->canvas, x + 4 * viewer->unit, y, label, strlen(label),
                  INK_FAINT);
    }
}

// The timeline is drawn lighter up to the end of the input, and darker after it.
static void draw_timeline(viewer_t *viewer) {
    const rect_t track = viewer->track;
    const int unit = viewer->unit;
    add_click_target(viewer, rect_inset(track, -MARGIN * unit, -10 * unit), DO_SCRUB, 0);
    canvas_fill(&viewer->canvas, track, INK_SUNKEN);
    canvas_fill(&viewer->canvas,
                (rect_t){track.x, track.y, x_of(viewer, viewer->progress.end_ns) - track.x + 1,
                         track.height},
                INK_RAISED);
    draw_scale(viewer);
    draw_marks(viewer);
    canvas_box(&viewer->canvas,
               (rect_t){x_of(viewer, viewer_sim(viewer)->now_ns) - 2 * unit, track.y - 4 * unit,
                        4 * unit, track.height + 8 * unit},
               2 * unit, 0, INK_TEXT);
}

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

// Draws the controls for stepping, speed and exposure. They are laid out from the right edge, and
// any that do not fit are left out.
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
    } steppers[] = {{exposure, DO_EXPOSURE},
                    {speed, DO_SPEED},
                    {"row", DO_STEP_ROW},
                    {"scan", DO_STEP_SCAN},
                    {"transfer", DO_STEP_TRANSFER}};
    const int least = pen->x;
    int right = pen->area.x + pen->area.width;
    for (size_t i = 0; i < COUNT_OF(steppers); i++) {
        pen->x = right - stepper_width(viewer, steppers[i].label);
        right = pen->x - (i == 1 ? 24 : 6) * viewer->unit;
        if (pen->x >= least) {
            pen_stepper(pen, steppers[i].label, steppers[i].action);
        }
    }
}

void draw_transport(viewer_t *viewer, rect_t area) {
    const int unit = viewer->unit;
    const uint64_t now_ns = viewer_sim(viewer)->now_ns;
    canvas_fill(&viewer->canvas, area, INK_PANEL);
    viewer->track = (rect_t){MARGIN * unit, area.y + 12 * unit, area.width - 2 * MARGIN * unit,
                             TRACK_HEIGHT * unit};
    draw_timeline(viewer);
    pen_t pen = pen_in(viewer, (rect_t){viewer->track.x,
                                        area.y + area.height - row_height(viewer) - 10 * unit,
                                        viewer->track.width, row_height(viewer)});
    draw_play_buttons(&pen);
    pen.y += 4 * unit;
    pen_print(&pen, INK_TEXT, " %" PRIu64 ".%03" PRIu64, now_ns / NS_PER_S,
              now_ns / NS_PER_MS % 1000);
    pen_print(&pen, INK_DIM, "%03" PRIu64 " s ", now_ns / NS_PER_US % 1000);
    if (!viewer->progress.ended) {
        pen_print(&pen, INK_GOOD, store_is_pipe(viewer->store) ? " live " : " reading ");
    }
    pen.y -= 4 * unit;
    draw_steppers(&pen);
}
