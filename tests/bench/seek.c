// bench_seek FILE: measures the viewer on one input. It prints the seconds that reading the file
// takes, the milliseconds that the slowest of many seeks takes, and the same for the steps of
// zooming and panning the time axis. Each includes the redraw.
#include "base/wall_clock.h"
#include "frontends/viewer/viewer.h"

enum { SEEKS = 200, STRIDE = 77, ZOOMED_PLACES = 7, ZOOM_STEPS = 58, PAN_PIXELS = 150 };

// Draws the window, and keeps the longest time that has passed since a step began.
static void finish_step(viewer_t *viewer, uint64_t start_ns, uint64_t *slowest_ns) {
    viewer_draw(viewer);
    const uint64_t taken_ns = wall_ns() - start_ns;
    *slowest_ns = taken_ns > *slowest_ns ? taken_ns : *slowest_ns;
}

static uint64_t slowest_seek_ns(viewer_t *viewer) {
    uint64_t slowest_ns = 0;
    for (unsigned seek = 0; seek < SEEKS; seek++) {
        const uint64_t start_ns = wall_ns();
        viewer_seek(viewer, viewer->progress.end_ns / SEEKS * (seek * STRIDE % SEEKS));
        finish_step(viewer, start_ns, &slowest_ns);
    }
    return slowest_ns;
}

// At several places, this turns the wheel from the whole run down to one clock, and drags the lanes
// one way or the other after each notch.
static uint64_t slowest_zoom_or_pan_ns(viewer_t *viewer) {
    const rect_t plot = viewer->axis.plot;
    uint64_t slowest_ns = 0;
    for (int place = 1; place <= ZOOMED_PLACES; place++) {
        const int x = plot.x + plot.width * place / (ZOOMED_PLACES + 1);
        viewer_press(viewer, 'v');
        for (int step = 0; step < ZOOM_STEPS; step++) {
            uint64_t start_ns = wall_ns();
            viewer_point(viewer, x, plot.y + 1);
            viewer_wheel(viewer, 1);
            finish_step(viewer, start_ns, &slowest_ns);
            start_ns = wall_ns();
            viewer_button(viewer, true);
            viewer_point(viewer, x + (step % 2 == 0 ? PAN_PIXELS : -PAN_PIXELS), plot.y + 1);
            viewer_button(viewer, false);
            finish_step(viewer, start_ns, &slowest_ns);
        }
    }
    return slowest_ns;
}

int main(int argc, char **argv) {
    static viewer_t viewer;
    const viewer_settings_t settings = {.session = {.path = argv[argc - 1], .reading.live = true}};
    problem_t problem;
    const uint64_t opened_ns = wall_ns();
    if (argc != 2 || !viewer_open(&viewer, &settings, &problem) ||
        !canvas_resize(&viewer.canvas, 1280, 720) || !font_from_strokes(&viewer.font, 13) ||
        !viewer_draw(&viewer)) {
        return 1;
    }
    while (!viewer.progress.ended) {
        wall_sleep_until(wall_ns() + 10 * NS_PER_MS);
        viewer_pass_time(&viewer, 0);
    }
    const uint64_t read_ns = wall_ns() - opened_ns;
    const uint64_t seek_ns = slowest_seek_ns(&viewer);
    printf("%f %f %f\n", (double)read_ns / NS_PER_S, (double)seek_ns / NS_PER_MS,
           (double)slowest_zoom_or_pan_ns(&viewer) / NS_PER_MS);
    viewer_close(&viewer);
    return 0;
}
