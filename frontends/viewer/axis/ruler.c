// Draws the ruler at the top of the time axis, with the findings on it, and the playhead and the
// two cursors, which reach down from it through the tracks.
#include <inttypes.h>
#include <string.h>

#include "frontends/viewer/axis/tracks.h"

// Returns the shortest of 1, 2 or 5 times a power of ten that leaves room for a label between
// ticks.
static uint64_t tick_step_ns(const viewer_t *viewer) {
    enum { LABEL_COLUMNS = 15 };
    const axis_t *axis = &viewer->axis;
    const uint64_t most_ticks =
        (uint64_t)clamp(axis->plot.width / (LABEL_COLUMNS * viewer->font.width), 1, INT_MAX);
    for (uint64_t power = 1;; power *= 10) {
        for (uint64_t factor = 1; factor <= 5; factor += factor == 2 ? 3 : 1) {
            if (axis->span_ns / (power * factor) <= most_ticks) {
                return power * factor;
            }
        }
    }
}

// All the labels have the same unit, and just enough decimals to tell them apart.
static phrase_t tick_label(const axis_t *axis, uint64_t time_ns, uint64_t step_ns) {
    const uint64_t end_ns = axis->from_ns + axis->span_ns;
    const uint64_t unit_ns = end_ns > NS_PER_S    ? NS_PER_S
                             : end_ns > NS_PER_MS ? NS_PER_MS
                                                  : NS_PER_US;
    phrase_t label = {""};
    APPEND(label.text, "%" PRIu64 "%s", time_ns / unit_ns, step_ns < unit_ns ? "." : "");
    for (uint64_t digit_ns = unit_ns; digit_ns > step_ns; digit_ns /= 10) {
        APPEND(label.text, "%" PRIu64, time_ns / (digit_ns / 10) % 10);
    }
    APPEND(label.text, " %s", unit_ns == NS_PER_S ? "s" : unit_ns == NS_PER_MS ? "ms" : "us");
    return label;
}

static bool has_both_cursors(const axis_t *axis) {
    return axis->cursors_ns[0] != NEVER && axis->cursors_ns[1] != NEVER;
}

static rect_t between_cursors(const axis_t *axis) {
    const size_t first = axis->cursors_ns[1] < axis->cursors_ns[0];
    const int left = column_of(axis, axis->cursors_ns[first]);
    return (rect_t){left, axis->plot.y, column_of(axis, axis->cursors_ns[1 - first]) - left,
                    axis->plot.height};
}

static int flag_width(const viewer_t *viewer) {
    return viewer->font.width + 10 * viewer->unit;
}

// The measured time stands between the cursors if it fits there, and otherwise beside them.
static rect_t measurement_place(const viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    const rect_t between = between_cursors(axis);
    const int width =
        (int)strlen(axis_measurement(axis).text) * viewer->font.width + 8 * viewer->unit;
    int x = between.x + between.width + flag_width(viewer);
    if (between.width > width) {
        x = between.x + (between.width - width) / 2;
    } else if (x + width > axis->plot.x + axis->plot.width) {
        x = between.x - flag_width(viewer) - width;
    }
    return (rect_t){x, axis->ruler.y, width, axis->ruler.height};
}

// A label that is cut off, or partly covered, would read as another time. So it is left out.
static bool has_room_for_label(const viewer_t *viewer, rect_t label) {
    const axis_t *axis = &viewer->axis;
    for (size_t cursor = 0; cursor < CURSOR_COUNT; cursor++) {
        if (axis->cursors_ns[cursor] != NEVER && axis_shows(axis, axis->cursors_ns[cursor]) &&
            rect_contains(rect_inset(label, -flag_width(viewer), 0),
                          column_of(axis, axis->cursors_ns[cursor]), label.y)) {
            return false;
        }
    }
    return label.x + label.width < axis->plot.x + axis->plot.width &&
           !(has_both_cursors(axis) && rect_overlap(label, measurement_place(viewer)).width > 0);
}

static void draw_ticks(viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    const int unit = viewer->unit;
    const uint64_t step_ns = tick_step_ns(viewer);
    for (uint64_t time_ns = (axis->from_ns + step_ns - 1) / step_ns * step_ns;
         axis_shows(axis, time_ns); time_ns += step_ns) {
        const int x = column_of(axis, time_ns);
        const phrase_t label = tick_label(axis, time_ns, step_ns);
        canvas_fill(&viewer->canvas,
                    (rect_t){x, axis->ruler.y + 4 * unit, unit, axis->ruler.height - 4 * unit},
                    INK_RULE);
        canvas_fill(&viewer->canvas, (rect_t){x, axis->plot.y, unit, axis->plot.height},
                    INK_RAISED);
        const rect_t place = {x + 5 * unit, axis->ruler.y,
                              (int)strlen(label.text) * viewer->font.width, viewer->font.height};
        if (has_room_for_label(viewer, place)) {
            draw_text(viewer, place.x, place.y, label.text, strlen(label.text), INK_FAINT);
        }
    }
}

// The worst findings come first in the list, so they are drawn last, on top.
static void draw_finding_marks(viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    const int unit = viewer->unit;
    for (size_t i = viewer->progress.finding_count; i-- > 0;) {
        const finding_t *finding = &viewer->progress.findings[i];
        if (!axis_shows(axis, finding->origin.time_ns)) {
            continue;
        }
        const rect_t dot = {column_of(axis, finding->origin.time_ns) - 4 * unit,
                            axis->plot.y - 9 * unit, 9 * unit, 8 * unit};
        canvas_box(&viewer->canvas, dot, 2 * unit, 0, severity_ink(finding->severity));
        if (add_click_target(viewer, dot, DO_SEEK, (int64_t)finding->origin.time_ns)) {
            show_tip(viewer, "%s %s\n%s", severity_name(finding->severity), finding->rule->id,
                     finding->message);
        }
    }
}

void draw_ruler(viewer_t *viewer) {
    add_click_target(viewer, viewer->axis.ruler, DO_DRAG, DRAG_PLAYHEAD);
    draw_ticks(viewer);
    draw_finding_marks(viewer);
}

// Draws a text on a plate in the ruler, and returns the plate.
static rect_t draw_plate(viewer_t *viewer, int x, const char *text) {
    const axis_t *axis = &viewer->axis;
    const int unit = viewer->unit;
    const int width = (int)strlen(text) * viewer->font.width + 8 * unit;
    const rect_t plate = {clamp(x, axis->plot.x, axis->plot.x + axis->plot.width - width),
                          axis->ruler.y, width, axis->ruler.height - 2 * unit};
    canvas_box(&viewer->canvas, plate, 3 * unit, 0, mix(INK_SUNKEN, INK_WARNING, 56));
    draw_text(viewer, plate.x + 4 * unit, plate.y + (plate.height - viewer->font.height) / 2, text,
              strlen(text), INK_WARNING);
    return plate;
}

static void draw_measurement(viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    canvas_shade(&viewer->canvas, between_cursors(axis), INK_WARNING, 14);
    draw_plate(viewer, measurement_place(viewer).x, axis_measurement(axis).text);
}

// The earlier cursor has its flag on the left, so that the two flags never cover each other.
static void draw_cursor(viewer_t *viewer, size_t cursor) {
    const axis_t *axis = &viewer->axis;
    const int unit = viewer->unit;
    const uint64_t time_ns = axis->cursors_ns[cursor];
    if (time_ns == NEVER || !axis_shows(axis, time_ns)) {
        return;
    }
    const uint64_t other_ns = axis->cursors_ns[1 - cursor];
    const bool is_first = time_ns != other_ns ? time_ns < other_ns : cursor == 0;
    const int x = column_of(axis, time_ns);
    const rect_t line = {x, axis->ruler.y, unit, axis->ruler.height + axis->plot.height};
    const rect_t flag = draw_plate(viewer, is_first ? x - viewer->font.width - 8 * unit : x + unit,
                                   cursor == 0 ? "A" : "B");
    canvas_fill(&viewer->canvas, line, INK_WARNING);
    add_click_target(viewer, rect_inset(line, -2 * unit, 0), DO_DRAG, DRAG_CURSOR_A + (int)cursor);
    if (add_click_target(viewer, flag, DO_DRAG, DRAG_CURSOR_A + (int)cursor)) {
        show_tip(viewer, "%s\nDrag the cursor into a lane, and it jumps to the edges there.",
                 phrase_moment(time_ns).text);
    }
}

void draw_playhead_and_cursors(viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    const int unit = viewer->unit;
    const int right = axis->plot.x + axis->plot.width;
    const int x = column_of(axis, viewer_sim(viewer)->now_ns);
    if (x < axis->plot.x || x > right) {
        canvas_arrowhead(&viewer->canvas,
                         (rect_t){clamp(x, axis->plot.x, right - 7 * unit),
                                  axis->plot.y - 10 * unit, 7 * unit, 9 * unit},
                         x > right, INK_TEXT);
    } else {
        canvas_fill(&viewer->canvas,
                    (rect_t){x, axis->plot.y - 8 * unit, unit, axis->plot.height + 8 * unit},
                    INK_TEXT);
        canvas_box(&viewer->canvas,
                   (rect_t){x - 2 * unit, axis->plot.y - 10 * unit, 5 * unit, 9 * unit}, 2 * unit,
                   0, INK_TEXT);
    }
    if (has_both_cursors(axis)) {
        draw_measurement(viewer);
    }
    for (size_t cursor = 0; cursor < CURSOR_COUNT; cursor++) {
        draw_cursor(viewer, cursor);
    }
}
