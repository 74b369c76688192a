// Moves the viewer through time: playing at different speeds, seeking and stepping.
#include "base/arrays.h"
#include "frontends/viewer/viewer.h"

enum { PLAYING_MS = 16, WAITING_MS = 120, REAL_TIME = 9 };
#define FRAME_NS (NS_PER_S / 60)

// One frame advances the playback by at most this much wall-clock time. After a longer gap, such as
// a suspended computer, the playback does not try to catch up.
#define LONGEST_FRAME_NS NS_PER_S

static const double SPEEDS[] = {1e-4, 1. / 3000,       1e-3, 1. / 300, 1e-2, 1. / 30, 0.1, 0.25,
                                0.5,  [REAL_TIME] = 1, 2,    4,        10,   30,      100, 300,
                                1000};

double viewer_speed(const viewer_t *viewer) {
    return SPEEDS[viewer->speed];
}

void viewer_change_speed(viewer_t *viewer, int64_t by) {
    const int last = COUNT_OF(SPEEDS) - 1;
    viewer->speed = (size_t)(by == 0 ? REAL_TIME : clamp((int)viewer->speed + (int)by, 0, last));
}

// In slow motion, one frame of the window covers less than 1 ms of simulated time. The frame then
// shows only the light that is emitted in that short time, instead of the mean of a whole scan, so
// that the user can see the rows being lit in turn.
uint64_t viewer_shutter_ns(const viewer_t *viewer) {
    const double frame_ns = viewer_speed(viewer) * FRAME_NS;
    if (viewer->step_shutter_ns != 0) {
        return viewer->step_shutter_ns;
    }
    return frame_ns < NS_PER_MS ? (uint64_t)frame_ns : 0;
}

uint64_t viewer_span_ns(const viewer_t *viewer) {
    uint64_t span_ns =
        viewer->progress.length_ns > NS_PER_MS ? viewer->progress.length_ns : NS_PER_MS;
    while (span_ns < viewer->furthest_ns) {
        span_ns *= 2;
    }
    return span_ns;
}

// Returns the latest time that the viewer can seek to. While the input is still being read, that is
// the time of its newest event, because what follows is not known yet.
static uint64_t reachable_ns(const viewer_t *viewer) {
    return viewer->progress.ended ? TIME_LIMIT_NS : viewer->progress.end_ns;
}

void viewer_seek(viewer_t *viewer, uint64_t time_ns) {
    const uint64_t before_ns = viewer_sim(viewer)->now_ns;
    time_ns = min_u64(time_ns, reachable_ns(viewer));
    playhead_seek(viewer->playhead, time_ns);
    viewer->needs_drawing = viewer->needs_drawing || time_ns != before_ns;
    viewer->step_shutter_ns = 0;
    viewer->pending_seek.given = false;
    if (time_ns > viewer->furthest_ns && sim_is_animated(viewer_sim(viewer))) {
        viewer->furthest_ns = time_ns;
    }
}

void viewer_jump(viewer_t *viewer, uint64_t time_ns) {
    viewer->paused = true;
    for (pane_t *pane = viewer->panes; pane < viewer->panes + MAX_PANES; pane++) {
        pane->scroll = pane->panel == PANEL_BUS ? 0 : pane->scroll;
    }
    viewer_seek(viewer, time_ns);
    time_ns = viewer_sim(viewer)->now_ns;
    viewer->furthest_ns = time_ns > viewer->furthest_ns ? time_ns : viewer->furthest_ns;
    axis_reveal(viewer, time_ns, 0.5);
}

// Seeks to the start of the next or the previous scan of the chosen chip. If `by_row` is set, it
// steps by one row's slot instead.
static void step_scan(viewer_t *viewer, bool by_row, bool forward) {
    const device_t *device = &viewer_sim(viewer)->devices[viewer->chip];
    const scan_t *scan = &device->chip.scan;
    const tick_clock_t clock = sim_has_clock(viewer_sim(viewer), viewer->chip)
                                   ? device->clock
                                   : clock_make(chip_rate(&device->chip)->t_scan_ns, 0);
    const uint64_t length = by_row ? scan->slot_ticks : scan_length(scan);
    const uint64_t into = chip_awake(&device->chip) ? scan_position(scan) % length : 0;
    const uint64_t now_ns = viewer_sim(viewer)->now_ns;
    const uint64_t back_ns = ((into > 0 ? into : length) * clock.ns + clock.phase) / clock.ticks;
    viewer_seek(viewer, forward ? now_ns + clock_time_for(&clock, length - into)
                                : now_ns - min_u64(back_ns, now_ns));
    viewer->step_shutter_ns = by_row ? PWM_TICKS * clock.ns / clock.ticks : 0;
}

void viewer_step(viewer_t *viewer, action_t unit, bool forward) {
    viewer->paused = true;
    if (unit == DO_STEP_TRANSFER) {
        if (forward) {
            playhead_next_transfer(viewer->playhead);
        } else {
            playhead_previous_transfer(viewer->playhead);
        }
        store_progress(viewer->store, &viewer->progress);
        viewer_seek(viewer, viewer_sim(viewer)->now_ns);
    } else if (viewer_sim(viewer)->board->chip_count > 0) {
        step_scan(viewer, unit == DO_STEP_ROW, forward);
    }
    axis_reveal(viewer, viewer_sim(viewer)->now_ns, 0.5);
}

static void continue_seek(viewer_t *viewer) {
    const moment_t target = viewer->pending_seek;
    const uint64_t time_ns = target.from_end ? viewer->progress.end_ns + target.ns : target.ns;
    store_set_wanted_time(viewer->store, target.from_end ? NEVER : time_ns);
    viewer_seek(viewer, time_ns);
    viewer->pending_seek.given =
        !viewer->progress.ended && (target.from_end || time_ns >= reachable_ns(viewer));
}

static void play(viewer_t *viewer, uint64_t elapsed_ns) {
    viewer->fraction_ns += (double)min_u64(elapsed_ns, LONGEST_FRAME_NS) * viewer_speed(viewer);
    const uint64_t step_ns = (uint64_t)viewer->fraction_ns;
    viewer->fraction_ns -= (double)step_ns;
    uint64_t time_ns = viewer_sim(viewer)->now_ns + step_ns;
    if (viewer->settings.follow && viewer->speed == REAL_TIME &&
        time_ns < viewer->progress.end_ns && !viewer->progress.ended) {
        time_ns = viewer->progress.end_ns;
    }
    if (viewer->looping && viewer->progress.ended && time_ns > viewer_span_ns(viewer)) {
        const uint64_t own_start_ns = store_picture_times(viewer->store).first_picture_ns;
        const uint64_t start_ns = own_start_ns < viewer_span_ns(viewer) ? own_start_ns : 0;
        time_ns = start_ns + (time_ns - start_ns) % (viewer_span_ns(viewer) - start_ns);
    }
    // The axis follows the playhead, unless the user has moved it away to look at another time.
    const bool is_followed = axis_shows(&viewer->axis, viewer_sim(viewer)->now_ns);
    viewer_seek(viewer, time_ns);
    if (is_followed && viewer->drag == DRAG_NOTHING) {
        axis_reveal(viewer, viewer_sim(viewer)->now_ns, 0.05);
    }
}

int viewer_pass_time(viewer_t *viewer, uint64_t elapsed_ns) {
    const reading_progress_t *progress = &viewer->progress;
    if (!progress->ended) {
        const uint64_t before_ns = progress->end_ns;
        store_progress(viewer->store, &viewer->progress);
        viewer->needs_drawing =
            viewer->needs_drawing || progress->ended || progress->end_ns != before_ns;
    }
    const bool plays = !viewer->paused && viewer->drag != DRAG_PLAYHEAD;
    if (viewer->pending_seek.given) {
        continue_seek(viewer);
    } else if (plays) {
        play(viewer, elapsed_ns);
    }
    viewer->needs_drawing = viewer->needs_drawing || axis_needs_lanes(viewer);
    const sim_t *sim = viewer_sim(viewer);
    const bool is_still = progress->ended && sim->now_ns > progress->length_ns &&
                          !viewer->looping && viewer_speed(viewer) >= 1 && !sim_is_animated(sim);
    return plays && !is_still ? PLAYING_MS : WAITING_MS;
}

// Returns the words for the window's title that say where the playhead is in the input.
static const char *input_state(const viewer_t *viewer) {
    const reading_progress_t *progress = &viewer->progress;
    const uint64_t now_ns = viewer_sim(viewer)->now_ns;
    if (progress->ended) {
        return now_ns > progress->end_ns ? ", past the end" : "";
    }
    if (!store_is_pipe(viewer->store)) {
        return ", reading";
    }
    return now_ns >= progress->end_ns ? ", live" : "";
}

void viewer_describe_time(const viewer_t *viewer, char *text, size_t size) {
    const uint64_t now_ns = viewer_sim(viewer)->now_ns;
    snprintf(text, size, "%.1f s%s%s%s", (double)now_ns / NS_PER_S, input_state(viewer),
             viewer->paused ? ", paused" : "", viewer->editing.is_unsaved ? ", edited" : "");
    if (axis_measurement(&viewer->axis).text[0] != '\0') {
        text_append(text, size, ", %s", axis_measurement(&viewer->axis).text);
    }
}
