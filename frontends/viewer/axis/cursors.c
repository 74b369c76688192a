// Finds the time that the mouse points at, and places the two cursors.
#include <math.h>

#include "frontends/viewer/axis/tracks.h"

enum { SNAP_DISTANCE = 8 };

bool axis_has_mouse(const viewer_t *viewer) {
    return rect_contains(viewer->axis.plot, viewer->mouse_x, viewer->mouse_y) ||
           rect_contains(viewer->axis.ruler, viewer->mouse_x, viewer->mouse_y);
}

static uint64_t nearest_edge_ns(const viewer_t *viewer, const lane_t *lane, uint64_t otherwise_ns) {
    const axis_t *axis = &viewer->axis;
    double least = SNAP_DISTANCE * viewer->unit;
    uint64_t nearest_ns = otherwise_ns;
    for (const lane_span_t *span = lane->spans; span < lane->spans + lane->count; span++) {
        const double distance = fabs(axis_x_of(axis, span->start_ns) - viewer->mouse_x);
        if (distance < least && axis_shows(axis, span->start_ns)) {
            least = distance;
            nearest_ns = span->start_ns;
        }
    }
    return nearest_ns;
}

uint64_t axis_snapped_time(const viewer_t *viewer) {
    const uint64_t time_ns = axis_time_at(&viewer->axis, viewer->mouse_x);
    if (!viewer->axis.has_lanes || viewer->mouse_y < viewer->axis.plot.y) {
        return time_ns;
    }
    track_t tracks[MAX_TRACKS];
    const size_t count = list_tracks(viewer, tracks);
    for (const track_t *track = tracks; track < tracks + count; track++) {
        if (rect_contains(track->area, track->area.x, viewer->mouse_y)) {
            return nearest_edge_ns(viewer, track->lane, time_ns);
        }
    }
    return time_ns;
}

void axis_place_cursor(viewer_t *viewer, size_t cursor) {
    uint64_t *cursors_ns = viewer->axis.cursors_ns;
    cursors_ns[cursor] =
        axis_has_mouse(viewer) ? axis_snapped_time(viewer) : viewer_sim(viewer)->now_ns;
    viewer_notify(viewer, INK_DIM, "Cursor %c is at %s. %s", 'A' + (int)cursor,
                  phrase_moment(cursors_ns[cursor]).text,
                  cursors_ns[1 - cursor] == NEVER ? "Place the other one to measure a time."
                                                  : "Esc removes both cursors.");
}

phrase_t axis_measurement(const axis_t *axis) {
    const uint64_t a_ns = axis->cursors_ns[0];
    const uint64_t b_ns = axis->cursors_ns[1];
    phrase_t words = {""};
    if (a_ns != NEVER && b_ns != NEVER) {
        APPEND(words.text, "A to B: %s",
               phrase_exact_duration(a_ns > b_ns ? a_ns - b_ns : b_ns - a_ns).text);
    }
    return words;
}
