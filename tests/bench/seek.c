// bench_seek FILE: measures the viewer on one input. It prints the seconds that reading the file
// takes, and the milliseconds that the slowest of many seeks takes, including the redraw.
#include "base/wall_clock.h"
#include "frontends/viewer/viewer.h"

enum { SEEKS = 200, STRIDE = 77 };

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
    uint64_t slowest_ns = 0;
    for (unsigned seek = 0; seek < SEEKS; seek++) {
        const uint64_t start_ns = wall_ns();
        viewer_seek(&viewer, viewer.progress.end_ns / SEEKS * (seek * STRIDE % SEEKS));
        viewer_draw(&viewer);
        const uint64_t taken_ns = wall_ns() - start_ns;
        slowest_ns = taken_ns > slowest_ns ? taken_ns : slowest_ns;
    }
    printf("%f %f\n", (double)read_ns / NS_PER_S, (double)slowest_ns / NS_PER_MS);
    viewer_close(&viewer);
    return 0;
}
