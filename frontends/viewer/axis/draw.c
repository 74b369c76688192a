// Lays out the time axis: the handle on its top edge, the ruler, the tracks with their names, and
// the bar that scrolls them.
#include <string.h>

#include "frontends/viewer/axis/tracks.h"

enum { GRIP_HEIGHT = 7, NAME_COLUMNS = 7, BAR_WIDTH = 12 };

static int tracks_height(const viewer_t *viewer) {
    track_t tracks[MAX_TRACKS];
    return (int)list_tracks(viewer, tracks) * track_height(viewer);
}

static void lay_out(viewer_t *viewer, rect_t area) {
    axis_t *axis = &viewer->axis;
    const int unit = viewer->unit;
    const int left = area.x + MARGIN * unit + NAME_COLUMNS * viewer->font.width;
    const int width = clamp(area.x + area.width - BAR_WIDTH * unit - left, 1, INT_MAX);
    axis->area = area;
    axis->ruler = (rect_t){left, area.y + GRIP_HEIGHT * unit, width, row_height(viewer)};
    const int top = axis->ruler.y + axis->ruler.height;
    axis->plot = (rect_t){left, top, width, area.y + area.height - top};
    axis->scroll = clamp(axis->scroll, 0, tracks_height(viewer) - axis->plot.height);
}

static void draw_grip(viewer_t *viewer, rect_t area) {
    const int unit = viewer->unit;
    const bool is_lit =
        add_click_target(viewer, (rect_t){area.x, area.y, area.width, GRIP_HEIGHT * unit}, DO_DRAG,
                         DRAG_AXIS_HEIGHT) ||
        viewer->drag == DRAG_AXIS_HEIGHT;
    tip_of_last(viewer, "Drag up to see more lanes");
    canvas_fill(&viewer->canvas, (rect_t){area.x, area.y, area.width, unit}, INK_LINE);
    canvas_box(
        &viewer->canvas,
        (rect_t){area.x + area.width / 2 - 18 * unit, area.y + 2 * unit, 36 * unit, 3 * unit}, unit,
        0, is_lit ? INK_ACCENT : INK_RULE);
}

static void draw_cursor_buttons(viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    pen_t pen = pen_in(viewer, (rect_t){axis->area.x + (MARGIN - 4) * viewer->unit,
                                        axis->ruler.y - 2 * viewer->unit, 0, 0});
    for (size_t cursor = 0; cursor < CURSOR_COUNT; cursor++) {
        pen_button(&pen, cursor == 0 ? "A" : "B", axis->cursors_ns[cursor] != NEVER,
                   DO_PLACE_CURSOR, (int64_t)cursor);
        tip_of_last(viewer, "Put this cursor at the playhead\nOr point at an edge in a lane, and "
                            "press the A or B key.");
    }
}

void axis_scroll_to_mouse(viewer_t *viewer) {
    axis_t *axis = &viewer->axis;
    const int down = clamp(viewer->mouse_y - axis->plot.y, 0, axis->plot.height);
    axis->scroll =
        down * tracks_height(viewer) / clamp(axis->plot.height, 1, INT_MAX) - axis->plot.height / 2;
}

static void draw_scroll_bar(viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    const int unit = viewer->unit;
    const int height = tracks_height(viewer);
    const rect_t bar = {axis->plot.x + axis->plot.width, axis->plot.y, BAR_WIDTH * unit,
                        axis->plot.height};
    if (height > bar.height) {
        const bool is_lit =
            add_click_target(viewer, bar, DO_DRAG, DRAG_LANES) || viewer->drag == DRAG_LANES;
        canvas_box(&viewer->canvas,
                   (rect_t){bar.x + 4 * unit, bar.y + axis->scroll * bar.height / height, 5 * unit,
                            bar.height * bar.height / height},
                   2 * unit, 0, is_lit ? INK_ACCENT : INK_RULE);
    }
}

static void draw_tracks(viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    track_t tracks[MAX_TRACKS];
    const size_t count = list_tracks(viewer, tracks);
    for (const track_t *track = tracks; track < tracks + count; track++) {
        if (rect_overlap(track->area, axis->plot).height <= 0) {
            continue;
        }
        clip_to(viewer, (rect_t){axis->area.x, axis->plot.y, axis->area.width, axis->plot.height});
        draw_text(viewer, axis->area.x + MARGIN * viewer->unit, track->area.y, track->name,
                  strlen(track->name),
                  track->kind == TRACK_HEADING ? INK_ACCENT
                  : track->is_summary          ? INK_FAINT
                                               : INK_DIM);
        // A mark at the very start of the plot overhangs it.
        clip_to(viewer,
                rect_inset(axis->plot, track->kind == TRACK_EVENTS ? -4 * viewer->unit : 0, 0));
        draw_track(viewer, track);
    }
}

void draw_axis(viewer_t *viewer, rect_t area) {
    const axis_t *axis = &viewer->axis;
    lay_out(viewer, area);
    axis_fit_if_unzoomed(viewer);
    axis_update_lanes(viewer);
    clip_to(viewer, area);
    canvas_fill(&viewer->canvas, area, INK_PANEL);
    canvas_fill(&viewer->canvas, axis->plot, INK_SUNKEN);
    add_click_target(viewer, axis->plot, DO_DRAG, DRAG_AXIS);
    draw_grip(viewer, area);
    draw_cursor_buttons(viewer);
    draw_scroll_bar(viewer);
    draw_ruler(viewer);
    draw_tracks(viewer);
    clip_to(viewer, area);
    draw_playhead_and_cursors(viewer);
}
