// The time axis at the bottom of the window. It shows any stretch of the run, from all of it down
// to a few clocks, as lanes (playback/lane.h). Its code is in axis/.
#ifndef FRONTENDS_VIEWER_AXIS_H
#define FRONTENDS_VIEWER_AXIS_H

#include "base/phrase.h"
#include "frontends/picture/canvas.h"
#include "frontends/viewer/actions.h"
#include "frontends/viewer/playback/lane_view.h"

typedef struct viewer viewer_t;

enum { CURSOR_COUNT = 2 };

typedef struct {
    // The stretch of time on the screen. Unless the user has zoomed, it is the whole run.
    bool is_zoomed;
    uint64_t from_ns, span_ns;
    uint64_t cursors_ns[CURSOR_COUNT]; // NEVER for a cursor that is not placed

    int height; // in units of the interface, or 0 until the user has dragged it
    int scroll; // how far the lanes are scrolled, in canvas pixels
    rect_t area, ruler, plot;

    lane_view_t *lanes;
    bool has_lanes;       // `lanes` were recorded from the present store
    uint64_t recorded_ns; // the wall-clock time at which they were

    // While the axis is being dragged: where it began, and whether the mouse has moved since.
    uint64_t grabbed_from_ns;
    bool has_moved;
} axis_t;

// These are in axis/view.c. They convert between times and canvas positions, and move the view.
void axis_fit_if_unzoomed(viewer_t *viewer);
double axis_x_of(const axis_t *axis, uint64_t time_ns);
uint64_t axis_time_at(const axis_t *axis, int x);
bool axis_shows(const axis_t *axis, uint64_t time_ns);
// Zooms in by some steps, or out if they are negative. The time under the mouse stays in place if
// the mouse is over the axis, and otherwise the playhead does.
void axis_zoom(viewer_t *viewer, int steps);
void axis_pan(viewer_t *viewer, int pixels); // from where the drag began
// Moves the view so that it shows a time, at the given share of its width, unless it already does.
void axis_reveal(viewer_t *viewer, uint64_t time_ns, double share);
// Returns true if the lanes are out of date, and it is time to record them again.
bool axis_needs_lanes(const viewer_t *viewer);
void axis_update_lanes(viewer_t *viewer);

// These are in axis/cursors.c. A cursor goes to the mouse if that is over the axis, and otherwise
// to the playhead. At the mouse, it jumps to a nearby edge in the lane under it.
void axis_place_cursor(viewer_t *viewer, size_t cursor);
uint64_t axis_snapped_time(const viewer_t *viewer);
bool axis_has_mouse(const viewer_t *viewer);
phrase_t axis_measurement(const axis_t *axis); // such as "A to B: 8 ms"; empty without both cursors

// These are in axis/draw.c.
void draw_axis(viewer_t *viewer, rect_t area);
void axis_scroll_to_mouse(viewer_t *viewer);

#endif
