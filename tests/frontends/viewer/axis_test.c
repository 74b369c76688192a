// Tests the window's time axis, with keys and the mouse. The times are worked out from the
// datasheets and from the bus speed: at 400 kHz a clock takes 2.5 us, and a write of two bytes 29
// clocks.
#include "tests/frontends/viewer/user.h"

// ABM-1 plays one loop from about 5.5 ms, and then pulls INTB low until the auto-clear.
#define AUTO_CLEAR                                                                                 \
    ALL_LIT "w2 0x05 1\nw2 0xF0 0x0C\nw2 0x00 3\nw2 0x0E 0\n"                                      \
            "at 1s\n"

static void move_mouse_away(void) {
    point(-1, -1);
}

// The 3733's datasheet says that INTB clears itself after 8 ms.
START_TEST(the_auto_clear_pulse_is_measured) {
    open_text("chip 3733 0x50\n" AUTO_CLEAR);
    press("e");
    assert_sees("INTB fell");
    const uint64_t fell_ns = now();
    press("zzzzz");
    point_at_lane("INTB", fell_ns + 4 * NS_PER_MS);
    assert_sees("INTB: low 8 ms long");
    point_at_lane("INTB", fell_ns + 100 * NS_PER_US);
    press("a");
    point_at_lane("INTB", fell_ns + 7900 * NS_PER_US);
    press("b");
    assert_sees("A to B: 8 ms ");

    press_key(KEY_ESCAPE);
    assert_does_not_see("A to B");
    move_mouse_away();
    press("ae");
    assert_sees("released by auto-clear");
    press("bE");
    assert_sees("A to B: 8 ms ");
    ck_assert_uint_eq(now(), fell_ns);
    viewer_close(&viewer);
}
END_TEST

// On a 3733, t_SCAN is 128 us and t_NOL is 8 us.
START_TEST(a_row_and_its_blanking_are_measured) {
    open_text(LIT_3733 "at 1s\n");
    point_at_lane("scan", 500 * NS_PER_MS);
    click();
    assert_sees("zoom in");
    move_mouse_away();
    press("]zzzzzzzzzzz");
    const uint64_t scan_ns = now();
    point_at_lane("scan", scan_ns + 64 * NS_PER_US);
    assert_sees("scan: SW1 128 us long");
    point_at_lane("scan", scan_ns + 132 * NS_PER_US);
    assert_sees("scan: blanking 8 us long");
    point_at_lane("scan", scan_ns + 127 * NS_PER_US);
    press("a");
    point_at_lane("scan", scan_ns + 137 * NS_PER_US);
    press("b");
    assert_sees("A to B: 8 us ");

    // A duty of 255 is 255 of the 256 half-microsecond clocks.
    point(5, viewer.axis.plot.y + 5);
    turn_wheel(-6);
    point_at_lane("CS1", scan_ns + 64 * NS_PER_US);
    assert_sees("CS1: high 127.5 us long");
    viewer_close(&viewer);
}
END_TEST

START_TEST(the_wheel_zooms_down_to_one_clock_and_a_drag_pans) {
    open_text("chip 3733 0x50\nat 100s\n" PAGE(3) "at 600s\n");
    const uint64_t start_ns = 100 * NS_PER_S;
    point_at_lane("I2C", start_ns);
    for (int notch = 0; notch < 40; notch++) {
        turn_wheel(1);
    }
    assert_sees("select page 3");
    assert_sees("FE C5");
    turn_wheel(9);
    point_at_lane("SCL", start_ns + 4400);
    assert_sees("SCL: low*redrawn");
    point_at_lane("bytes", start_ns + 2500);
    const uint64_t edge_ns = axis_snapped_time(&viewer);
    press("a");
    point_at_lane("SCL", edge_ns + 2500);
    press("b");
    assert_sees("A to B: 2.5 us");

    press_key(KEY_ESCAPE);
    const uint64_t under_mouse_ns = axis_time_at(&viewer.axis, viewer.mouse_x);
    drag_by(-300, 0);
    ck_assert_double_eq_tol(axis_time_at(&viewer.axis, viewer.mouse_x), under_mouse_ns, 30);
    ck_assert_uint_eq(now(), 0);
    press("v");
    ck_assert(axis_shows(&viewer.axis, 0) && axis_shows(&viewer.axis, 600 * NS_PER_S));
    viewer_close(&viewer);
}
END_TEST

// With T1 = T3 = 0.21 s and T2 = T4 = 0.21 s, a loop takes 0.84 s.
START_TEST(a_breath_shows_its_phases_and_a_movie_its_frames) {
    open_text(LIT_3733 PAGE(2) "w2 0 1\n" PAGE(3) "w5 2 2 2 0 3\nw2 0 3\nw2 0x0E 0\nat 3s\n");
    point_at_lane("ABM-1", 300 * NS_PER_MS);
    assert_sees("ABM-1: T2*loop 1 of 3");
    point_at_lane("ABM-1", 1400 * NS_PER_MS);
    assert_sees("ABM-1: T3*loop 2 of 3");
    point_at_lane("ABM-1", 2900 * NS_PER_MS);
    assert_sees("ABM-1: ended");
    viewer_close(&viewer);

    // A frame delay of 10 is 110 ms.
    open_text(LIT_3731 "at 100ms\nw2 3 10\nw2 0 8\nat 1s\n");
    point_at_lane("Frames", 380 * NS_PER_MS);
    assert_sees(": frame 2 110");
    viewer_close(&viewer);
}
END_TEST

// A long input is drawn from the store's coarse lanes, and a short part of it by playing it again.
START_TEST(one_short_pulse_is_seen_in_a_long_input) {
    write_file("t.trace", LIT_3733 PAGE(1));
    shell("burst() { head -3000 <(yes 'w193 0 1='); }; { burst; echo -e 'at 20s\\npin sdb 0\\nwait "
          "7us\\npin sdb 1'; burst; } >>t.trace");
    open_file("t.trace");
    point_at_lane("SDB", 20 * NS_PER_S);
    assert_sees("SDB: low 7 us long");
    point_at_lane("I2C", 5 * NS_PER_S);
    assert_sees("zoom in");
    turn_wheel(24);
    assert_sees("PWM of SW1-CS1 to SW12-CS16");
    viewer_close(&viewer);
}
END_TEST

START_TEST(keys_and_the_bus_panel_go_to_findings_and_writes) {
    open_text(LIT_3733 "at 1s\nw2 0x01 0x40\nat 2s\n" PAGE(1) "w2 0x11 9\nat 3s\nw2 0xFD 0\n");
    press("F");
    assert_sees("page-locked");
    ck_assert_uint_eq(now(), 3 * NS_PER_S + 28 * 2500);
    click_text("Global Current Control");
    press("W");
    ck_assert_uint_eq(now(), NS_PER_S + 28 * 2500);
    point_at_pixel(1, 1);
    click();
    press("w");
    ck_assert_uint_eq(now(), 2 * NS_PER_S + (2 * 29 + 28) * 2500);
    press("w");
    assert_sees("no later one");
    press_key(KEY_END);

    press("5");
    click_text("select page 1");
    ck_assert_uint_eq(now() / NS_PER_MS, 2000);
    ck_assert(viewer_chip(&viewer)->target.page == 1 && duty(0x11) == 255);
    viewer_close(&viewer);
}
END_TEST

START_TEST(the_axis_and_the_panel_are_resized_and_a_large_window_has_two_panels) {
    open_text(LIT_3733);
    const rect_t axis = viewer.axis.area;
    const rect_t pane = viewer.panes[0].area;
    ck_assert_int_eq(axis.width, 1280);
    point(axis.width / 2, axis.y + 2);
    drag_by(0, -102);
    ck_assert_int_eq(viewer.axis.area.height, axis.height + 100);
    point(pane.x + 2, pane.y + 100);
    drag_by(-202, 0);
    ck_assert_double_eq_tol(viewer.panes[0].area.width, pane.width + 200, viewer.font.width);
    assert_does_not_see(" now ");
    resize(1920, 1080);
    settle();
    assert_sees("Configuration* now ");
    viewer_close(&viewer);
}
END_TEST

int main(void) {
    return RUN_TESTS(the_auto_clear_pulse_is_measured, a_row_and_its_blanking_are_measured,
                     the_wheel_zooms_down_to_one_clock_and_a_drag_pans,
                     a_breath_shows_its_phases_and_a_movie_its_frames,
                     one_short_pulse_is_seen_in_a_long_input,
                     keys_and_the_bus_panel_go_to_findings_and_writes,
                     the_axis_and_the_panel_are_resized_and_a_large_window_has_two_panels);
}
