// Decides which stretch of time the axis shows, and has the lanes recorded for it.
#include <math.h>

#include "base/wall_clock.h"
#include "frontends/viewer/viewer.h"

#define SHORTEST_SPAN_NS (2 * NS_PER_US)
// The axis can be zoomed out beyond the run, because the chips' effects go on after it.
#define LONGEST_SPAN_OF_SHORT_RUN_NS (10 * NS_PER_S)
enum { LONGEST_SPAN_IN_RUNS = 16 };

// While the input is arriving, the lanes follow it at most this often.
#define GROWTH_PERIOD_NS (100 * NS_PER_MS)

// Returns the span that shows the whole run. While the run is growing, the span grows in steps, so
// that the lanes stand still in between.
static uint64_t whole_span_ns(const viewer_t *viewer) {
    const uint64_t run_ns = viewer_span_ns(viewer);
    if (viewer->progress.ended) {
        return run_ns + run_ns / 50;
    }
    uint64_t span_ns = NS_PER_S;
    while (span_ns < run_ns) {
        span_ns += span_ns / 2;
    }
    return span_ns;
}

void axis_fit_if_unzoomed(viewer_t *viewer) {
    if (!viewer->axis.is_zoomed) {
        viewer->axis.from_ns = 0;
        viewer->axis.span_ns = whole_span_ns(viewer);
    }
}

double axis_x_of(const axis_t *axis, uint64_t time_ns) {
    const double offset_ns = (double)(int64_t)(time_ns - axis->from_ns);
    return axis->plot.x + offset_ns * axis->plot.width / (double)axis->span_ns;
}

static double ns_per_pixel(const axis_t *axis) {
    return (double)axis->span_ns / clamp(axis->plot.width, 1, INT_MAX);
}

uint64_t axis_time_at(const axis_t *axis, int x) {
    return axis->from_ns +
           (uint64_t)(clamp(x - axis->plot.x, 0, axis->plot.width) * ns_per_pixel(axis));
}

bool axis_shows(const axis_t *axis, uint64_t time_ns) {
    return time_ns >= axis->from_ns && time_ns - axis->from_ns <= axis->span_ns;
}

// Moves the view so that a time lies at a share of its width, or as near to that as time 0 allows.
static void place_time(axis_t *axis, uint64_t time_ns, double share) {
    axis->is_zoomed = true;
    axis->from_ns = time_ns - min_u64(time_ns, (uint64_t)(share * (double)axis->span_ns));
}

// Two steps halve or double the span. Zooming out stops once at the whole run.
void axis_zoom(viewer_t *viewer, int steps) {
    axis_t *axis = &viewer->axis;
    axis_fit_if_unzoomed(viewer);
    const uint64_t whole_ns = whole_span_ns(viewer);
    const double longest_ns =
        fmin(fmax((double)whole_ns * LONGEST_SPAN_IN_RUNS, LONGEST_SPAN_OF_SHORT_RUN_NS),
             (double)TIME_LIMIT_NS);
    const uint64_t span_ns = (uint64_t)fmin(
        fmax((double)axis->span_ns * pow(2, -steps / 2.0), SHORTEST_SPAN_NS), longest_ns);
    if (axis->span_ns < whole_ns && span_ns >= whole_ns - whole_ns / 100) {
        axis->is_zoomed = false;
        return;
    }
    uint64_t anchor_ns = viewer_sim(viewer)->now_ns;
    if (axis_has_mouse(viewer)) {
        anchor_ns = axis_snapped_time(viewer);
    } else if (!axis_shows(axis, anchor_ns)) {
        anchor_ns = axis->from_ns + axis->span_ns / 2;
    }
    const double share = (double)(anchor_ns - axis->from_ns) / (double)axis->span_ns;
    axis->span_ns = span_ns;
    // A playhead near an edge is brought towards the middle, so that both its sides can be seen.
    place_time(axis, anchor_ns, axis_has_mouse(viewer) ? share : fmin(fmax(share, 0.25), 0.75));
}

void axis_pan(viewer_t *viewer, int pixels) {
    axis_t *axis = &viewer->axis;
    const uint64_t by_ns = (uint64_t)(fabs((double)pixels) * ns_per_pixel(axis));
    axis->is_zoomed = true;
    axis->from_ns = pixels > 0 ? axis->grabbed_from_ns - min_u64(by_ns, axis->grabbed_from_ns)
                               : min_u64(axis->grabbed_from_ns + by_ns, TIME_LIMIT_NS);
}

void axis_reveal(viewer_t *viewer, uint64_t time_ns, double share) {
    if (viewer->axis.is_zoomed && !axis_shows(&viewer->axis, time_ns)) {
        place_time(&viewer->axis, time_ns, share);
    }
}

static lane_request_t wanted_lanes(const viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    const uint64_t columns = (uint64_t)clamp(axis->plot.width, 1, LANE_COLUMNS);
    return (lane_request_t){
        {axis->from_ns, axis->from_ns + axis->span_ns, (axis->span_ns + columns - 1) / columns},
        viewer->chip,
        viewer_known_ns(viewer)};
}

bool axis_needs_lanes(const viewer_t *viewer) {
    const axis_t *axis = &viewer->axis;
    if (axis->plot.width <= 0) {
        return false;
    }
    const lane_request_t wanted = wanted_lanes(viewer);
    const lane_request_t *recorded = &axis->lanes->request;
    if (!axis->has_lanes || wanted.chip != recorded->chip ||
        wanted.window.from_ns != recorded->window.from_ns ||
        wanted.window.to_ns != recorded->window.to_ns ||
        wanted.window.resolution_ns != recorded->window.resolution_ns) {
        return true;
    }
    const bool has_grown =
        wanted.known_ns != recorded->known_ns && recorded->known_ns <= axis->lanes->recorded_to_ns;
    return has_grown &&
           (wanted.known_ns == NEVER || wall_ns() - axis->recorded_ns >= GROWTH_PERIOD_NS);
}

void axis_update_lanes(viewer_t *viewer) {
    if (axis_needs_lanes(viewer)) {
        const lane_request_t request = wanted_lanes(viewer);
        lane_view_record(viewer->axis.lanes, viewer->store, viewer->scout, &request);
        viewer->axis.has_lanes = true;
        viewer->axis.recorded_ns = wall_ns();
    }
}
