// Tests the viewer without opening a real window: playing and seeking, reloading and drawing.
#include "tests/frontends/viewer/user.h"

#include <stdlib.h>
#include <unistd.h>

#include "frontends/common/session/session.h"
#include "sim/light/measure.h"

static const char *error_shown(void) {
    const problem_t *error = viewer_error(&viewer);
    return error != NULL ? error->message : "";
}

// Checks that seeking to a time, in random order, gives the same scan position and duties as
// playing straight through to that time.
static void assert_seeks(const char *path, uint64_t span_ns) {
    enum { MOMENTS = 12 };
    static chip_t wanted[MOMENTS];
    static drive_t drives[MOMENTS];
    uint64_t seed = 5;
    problem_t problem;
    open_only(path);
    settle();
    session_t *session = session_open(&viewer.settings.session, &problem);
    for (size_t i = 0; i < MOMENTS; i++) {
        ck_assert(session_run(session, (moment_t){.ns = span_ns / MOMENTS * i + 12345}, &problem));
        sim_chip(session_sim(session), 0, &wanted[i]);
        measure_drive(session_sim(session), 0, &drives[i]);
    }
    for (int round = 0; round < 3 * MOMENTS; round++) {
        const size_t i = random_below(&seed, MOMENTS);
        chip_t chip;
        viewer_seek(&viewer, span_ns / MOMENTS * i + 12345);
        sim_chip(viewer_sim(&viewer), 0, &chip);
        ck_assert(scan_position(&chip.scan) == scan_position(&wanted[i].scan));
        drive_t drive;
        measure_drive(viewer_sim(&viewer), 0, &drive);
        ck_assert_mem_eq(drive.duty, drives[i].duty, MAX_LEDS);
    }
    session_close(session);
    viewer_close(&viewer);
}

static void watch(void) {
    static uint64_t clock_ns;
    for (int look = 0; look < 2; look++) {
        viewer_watch(&viewer, clock_ns += 150 * NS_PER_MS);
    }
    settle();
}

START_TEST(seeking_either_way_equals_replaying) {
    write_file("t.trace", LIT_3733 PAGE(1));
    shell("for i in $(seq 2000); do echo w193 0 $((i %% 256))+; echo wait 1ms; done >>t.trace");
    assert_seeks("t.trace", 12 * NS_PER_S);
    assert_seeks(EXAMPLES "meter.trace", 6 * NS_PER_S);
    assert_seeks(EXAMPLES "frames.trace", 3600 * NS_PER_S);
}
END_TEST

START_TEST(keys_step_by_transfer_scan_and_row) {
    open_text(LIT_3733 "at 1s\n");
    viewer_press(&viewer, KEY_RIGHT);
    viewer_press(&viewer, KEY_RIGHT);
    ck_assert_uint_eq(now(), 2 * 29 * 2500);
    viewer_press(&viewer, KEY_LEFT);
    ck_assert_uint_eq(now(), 29 * 2500);
    viewer_press(&viewer, KEY_END);
    settle();
    ck_assert_uint_eq(now(), NS_PER_S);
    viewer_press(&viewer, ']');
    const uint64_t scan_ns = now();
    viewer_press(&viewer, ']');
    ck_assert_uint_eq(now() - scan_ns, 1632000);
    viewer_press(&viewer, '[');
    viewer_press(&viewer, '.');
    viewer_press(&viewer, '.');
    viewer_press(&viewer, '.');
    viewer_press(&viewer, ',');
    ck_assert_uint_eq(now() - scan_ns, 2 * 136000);
    ck_assert(duty(0x1F) == 0 && duty(0x20) == 255 && duty(0x30) == 0);
    viewer_close(&viewer);
}
END_TEST

START_TEST(slow_motion_shows_the_pulses) {
    open_text(LIT_3733 PAGE(1) "w3 0 10 200\nat 1s\n");
    viewer_seek(&viewer, NS_PER_S);
    viewer_press(&viewer, ']');
    const uint64_t scan_ns = now();
    for (int i = 0; i < 20; i++) {
        viewer_press(&viewer, '-');
    }
    ck_assert(duty(0) == 255 && duty(1) == 255 && duty(0x10) == 0);
    viewer_press(&viewer, ' ');
    viewer_pass_time(&viewer, NS_PER_S / 2);
    ck_assert_uint_eq(now() - scan_ns, 50000); // 100 ticks of the PWM clock
    ck_assert(duty(0) == 0 && duty(1) == 255);
    for (int i = 0; i < 20; i++) {
        viewer_press(&viewer, '+');
    }
    viewer_pass_time(&viewer, NS_PER_S / 10);
    ck_assert_uint_eq(now() - scan_ns, 50000 + 100 * NS_PER_S);
    ck_assert(duty(0) == 10 && duty(0x10) == 255);
    viewer_close(&viewer);
}
END_TEST

START_TEST(time_goes_on_past_the_end_or_loops) {
    open_text(LIT_3733 "at 500ms\n");
    viewer_press(&viewer, ' ');
    viewer_pass_time(&viewer, 700 * NS_PER_MS);
    ck_assert_uint_eq(now(), 700 * NS_PER_MS);
    click_text("loop");
    viewer_pass_time(&viewer, 400 * NS_PER_MS);
    ck_assert_uint_eq(now(), 100 * NS_PER_MS);
    point((int)axis_x_of(&viewer.axis, 250 * NS_PER_MS), viewer.axis.ruler.y + 2);
    click();
    ck_assert_double_eq_tol(now(), 250e6, 1e6);
    viewer_close(&viewer);
}
END_TEST

START_TEST(saving_reloads_and_a_mistake_keeps_the_old_picture) {
    write_file("b.json", "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80}]}");
    open_text("board b.json\n" ALL_LIT);
    viewer_seek(&viewer, NS_PER_S);
    shell("echo 'w2 1 oops' >>t.trace");
    watch();
    assert_contains(error_shown(), "t.trace:11:6:");
    ck_assert_uint_eq(duty(0), 255);
    write_file("t.trace", "board b.json\n" ALL_LIT PAGE(1) "w2 0 7\n");
    watch();
    ck_assert(viewer_error(&viewer) == NULL && duty(0) == 7 && now() == NS_PER_S);
    shell("sed -i s/3733/3736/ b.json");
    watch();
    ck_assert_int_eq(viewer_sim(&viewer)->board->chips[0].part, PART_3736);
    ck_assert(!viewer_load(&viewer, "dropped.txt") &&
              viewer_load(&viewer, EXAMPLES "frames.trace"));
    ck_assert(viewer_error(&viewer) == NULL &&
              viewer_sim(&viewer)->board->chips[0].part == PART_3731);
    viewer_close(&viewer);
}
END_TEST

START_TEST(pipe_is_shown_as_it_fills) {
    int ends[2];
    ck_assert(pipe(ends) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    dprintf(ends[1], ALL_LIT "at 100ms\n");
    open_only("-");
    viewer_press(&viewer, ' ');
    while (now() < 100 * NS_PER_MS) {
        viewer_pass_time(&viewer, NS_PER_MS);
    }
    viewer_pass_time(&viewer, NS_PER_S);
    ck_assert(now() == 100 * NS_PER_MS && duty(0) == 255);
    dprintf(ends[1], PAGE(1) "w2 0 9\nnonsense\n");
    settle();
    viewer_pass_time(&viewer, NS_PER_S);
    ck_assert_uint_eq(duty(0), 9);
    assert_contains(error_shown(), "<stdin>:14:1:");
    viewer_close(&viewer);
}
END_TEST

START_TEST(without_a_thread_the_host_reads_in_parts) {
    write_file("t.trace", ALL_LIT PAGE(1));
    shell("head -2000 <(yes 'w193 0 1=') >>t.trace; echo 'w2 0 77' >>t.trace");
    problem_t problem;
    const viewer_settings_t settings = {.session.path = "t.trace"};
    viewer = (viewer_t){.in_browser = true};
    ck_assert_msg(viewer_open(&viewer, &settings, &problem), "%s", problem.message);
    ck_assert(canvas_resize(&viewer.canvas, 640, 480) && font_from_strokes(&viewer.font, 13));
    unsigned parts = 0;
    for (uint64_t read_ns = viewer.progress.end_ns; !viewer.progress.ended; parts++) {
        viewer_pass_time(&viewer, 0);
        ck_assert_uint_eq(viewer.progress.end_ns, read_ns);
        store_read_part(viewer.store);
        viewer_pass_time(&viewer, 0);
        ck_assert_uint_gt(viewer.progress.end_ns, read_ns);
        read_ns = viewer.progress.end_ns;
    }
    ck_assert(parts > 1 && !store_read_part(viewer.store));
    viewer_press(&viewer, KEY_END);
    ck_assert_uint_eq(duty(0), 77);
    viewer_close(&viewer);
}
END_TEST

START_TEST(an_error_moves_the_board_down) {
    open_text(ALL_LIT);
    const rect_t whole = viewer.board_area;
    ck_assert(!viewer_load(&viewer, "missing.trace") && viewer_draw(&viewer));
    ck_assert_int_ge(viewer.board_area.y, whole.y + 2 * viewer.font.height);
    ck_assert_int_eq(viewer.board_area.y + viewer.board_area.height, whole.y + whole.height);
    const rect_t corner =
        scene_place(viewer.scene, board_pixel_at(store_board(viewer.store), 0, 0));
    viewer_point(&viewer, corner.x + corner.width / 2,
                 viewer.board_area.y + corner.y + corner.height / 2);
    viewer_button(&viewer, true);
    ck_assert(viewer.selected != NULL && viewer.selected->x == 0 && viewer.selected->y == 0);
    viewer_close(&viewer);
}
END_TEST

// Returns the bounding box of what is drawn in the board's area. The colour of the area's top left
// corner counts as the background.
static rect_t drawn_part_of_board(void) {
    const rect_t area = viewer.board_area;
    const ink_t *pixels = viewer.canvas.pixels;
    const int width = viewer.canvas.width;
    int left = INT_MAX;
    int top = INT_MAX;
    int right = 0;
    int bottom = 0;
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            if (pixels[y * width + x] != pixels[area.y * width + area.x]) {
                left = x < left ? x : left;
                top = y < top ? y : top;
                right = x > right ? x : right;
                bottom = y;
            }
        }
    }
    return (rect_t){left, top, right - left + 1, bottom - top + 1};
}

START_TEST(an_input_with_no_driver_has_a_sentence_in_place_of_the_board) {
    open_text("w2@0x3C 0x00 0xAF\n"); // traffic for an OLED display, with no LED driver
    assert_sees("No LED driver*--chip");
    ck_assert_int_le(drawn_part_of_board().height, 3 * viewer.font.height);
    viewer.in_browser = true;
    settle();
    assert_sees("Board menu");
    viewer.in_browser = false;

    write_file("lit.trace", ALL_LIT);
    ck_assert(viewer_load(&viewer, "lit.trace"));
    settle();
    assert_does_not_see("No LED driver");
    ck_assert_int_gt(drawn_part_of_board().height, viewer.board_area.height / 2);
    viewer_close(&viewer);
}
END_TEST

START_TEST(every_panel_draws_at_any_size) {
    write_file("none.trace", "w1@0x20 0\n");
    const char *paths[] = {EXAMPLES "breath.trace", EXAMPLES "frames.trace",
                           EXAMPLES "keyboard.trace", "none.trace"};
    const int sizes[][2] = {{1, 1}, {90, 700}, {720, 240}, {1000, 600}};
    for (size_t i = 0; i < COUNT_OF(paths) * COUNT_OF(sizes); i++) {
        open_only(paths[i / COUNT_OF(sizes)]);
        ck_assert(canvas_resize(&viewer.canvas, sizes[i % COUNT_OF(sizes)][0],
                                sizes[i % COUNT_OF(sizes)][1]));
        settle();
        viewer_seek(&viewer, NS_PER_S);
        point(viewer.board_area.width / 2, viewer.board_area.y + viewer.board_area.height / 2);
        click();
        for (const char *key = "1234.,c[5ezzzzzzzzzzzzab6?"; *key != '\0'; key++) {
            viewer_press(&viewer, *key);
            viewer_wheel(&viewer, -1);
            ck_assert(viewer_draw(&viewer));
        }
        viewer_press(&viewer, KEY_ESCAPE);
        ck_assert(!viewer.closed && !viewer.shows_help);
        viewer_close(&viewer);
    }
}
END_TEST

START_TEST(a_dropped_gif_loops_on_the_board_that_was_shown) {
    open_text("board is31fl3733\nwait 1s\n");
    shell("convert -size 2x2 xc:white xc:black -set delay 10 blink.gif");
    ck_assert_msg(viewer_load(&viewer, "blink.gif"), "%s", viewer.error.message);
    settle();
    viewer_seek(&viewer, 70 * NS_PER_MS);
    for (int picture = 0; picture < 40; picture++) {
        ck_assert_uint_eq(duty(0), picture % 2 == 0 ? 255 : 0);
        viewer_pass_time(&viewer, 100 * NS_PER_MS);
    }
    viewer_close(&viewer);
}
END_TEST

int main(void) {
    return RUN_TESTS(seeking_either_way_equals_replaying, keys_step_by_transfer_scan_and_row,
                     slow_motion_shows_the_pulses, time_goes_on_past_the_end_or_loops,
                     saving_reloads_and_a_mistake_keeps_the_old_picture, pipe_is_shown_as_it_fills,
                     without_a_thread_the_host_reads_in_parts, an_error_moves_the_board_down,
                     an_input_with_no_driver_has_a_sentence_in_place_of_the_board,
                     every_panel_draws_at_any_size,
                     a_dropped_gif_loops_on_the_board_that_was_shown);
}
