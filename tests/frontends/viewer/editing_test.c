// Tests reading and changing a chip in the window, with keys and the mouse.
#include <stdlib.h>
#include <unistd.h>

#include "sim/driver/family_driver.h"
#include "tests/frontends/viewer/user.h"

static void light_pixel(int x, int y) {
    point_at_pixel(x, y);
    click();
    click_text("light it");
}

static void assert_file_holds(const char *path, const char *expectations) {
    shell("{ cat %s; echo -e '%s'; } | is31sim replay -", path, expectations);
}

START_TEST(a_reset_on_read_shows_what_it_cleared) {
    open_text(LIT_3733 "w2 0xF0 4\n");
    press_key(KEY_END);
    click_text("Reset");
    click_text("read 11h");
    ck_assert_uint_eq(duty(0), 0);
    point_at_text("Configuration");
    assert_sees("Configuration cleared; was 01h");
    assert_sees("Global Current Control cleared; was FFh");
    assert_sees("It was 01h until the reset at edit 1");
    click_text("PWM");
    assert_sees("192 cleared by the reset");
    click_text("common");
    assert_sees("Interrupt Mask cleared; was 04h");
    press("E");
    assert_sees("reset*192 PWM registers");
    press("5");
    assert_sees("the chip reset*PWM registers now ");
    press("u");
    ck_assert_uint_eq(duty(0), 255);
    viewer_close(&viewer);
}
END_TEST

START_TEST(a_byte_says_whose_it_is_and_who_set_it) {
    open_text(LIT_3733 "w2 0x05 1\nw2 0xF0 4\nw2 0 3\nw2 0x0E 0\n" PAGE(1) "w2 0x21 0x5A\nat 1s\n");
    press_key(KEY_END);
    click_text("common");
    assert_sees("04 Interrupt Status set by the chip");
    click_text("PWM");
    point_at_text("5A");
    assert_sees("PWM of SW3-CS2: 90*Last written by line 17");
    const rect_t place =
        scene_place(viewer.scene, board_pixel_at(viewer_sim(&viewer)->board, 1, 2));
    const ink_t *corner =
        &viewer.canvas.pixels[(viewer.board_area.y + place.y + 4) * 1280 + place.x + 4];
    const unsigned marked_green = *corner >> 8 & 0xFF;
    point(-1, -1);
    ck_assert_uint_gt(marked_green, (*corner >> 8 & 0xFF) + 40);
    viewer_close(&viewer);
}
END_TEST

START_TEST(an_led_is_lit_on_a_fresh_chip_of_each_family) {
    static const char *const CHIPS[] = {"3733@0x50", "3731@0x74", "3741a@0x30", "3736@0x50",
                                        "snled27351@0x74"};
    for (size_t i = 0; i < COUNT_OF(CHIPS); i++) {
        open_fresh_chip(CHIPS[i]);
        ck_assert_uint_eq(duty(0), 0);
        light_pixel(0, 0);
        ck_assert_msg(duty(0) > 0, "%s is dark", CHIPS[i]);
        press("t");
        click_text("duty 255");
        press("77\n");
        point_at_pixel(0, 0);
        click();
        ck_assert_uint_eq(duty(0), 77);
        press("slit.trace\n");
        assert_file_holds("lit.trace", "expect pixel 0,0 77");
        ck_assert(unlink("lit.trace") == 0);
        viewer_close(&viewer);
    }
}
END_TEST

// This follows the datasheet by hand: SSD, GCC, the on/off bit and a duty.
START_TEST(fields_and_bytes_are_edited) {
    open_fresh_chip("3733@0x50");
    assert_sees("SW12");
    press("t");
    point_at_pixel(0, 0);
    drag_by(60, 0);
    assert_sees("still dark");
    click_text("SSD=0");
    click_text("GCC=0");
    press("256\n");
    assert_sees("from 0 to 255");
    press_key(KEY_BACKSPACE);
    press("5");
    assert_sees("41.8 mA"); // 840 V / 20 k * 255 / 256
    press("\n");
    click_text("LED control");
    point_at_text("00h");
    point(viewer.mouse_x + 4 * viewer.font.width + 4, viewer.mouse_y);
    click();
    click();
    press("05\n");
    ck_assert(duty(0) == 255 && duty(1) == 0 && duty(2) == 255);
    press("h");
    ck_assert_uint_eq(duty(0), 0);
    press("h");
    ck_assert_uint_eq(duty(0), 255);
    press("y");
    ck_assert_uint_eq(duty(0), 0);
    press("u");
    ck_assert_uint_eq(duty(0), 255);
    viewer_close(&viewer);
}
END_TEST

// SW2-CS3 is bit 2 of the open register 1Ah, by Table 7 of the datasheet.
START_TEST(an_open_led_is_detected) {
    open_fresh_chip("3733@0x50");
    light_pixel(2, 1);
    assert_sees("SW2-CS3 is lit");
    assert_does_not_see("ended the shutdown"); // The duty was written last.
    click_text("open");
    point_at_pixel(2, 1);
    click();
    assert_sees("Opened SW2-CS3");
    press("2");
    click_text("GCC=255");
    press("1\n");
    click_text("OSD=0");
    press("e");
    assert_sees("detection finished; open: SW2-CS3; short: none");
    click_text("LED control");
    point_at_text("These say:");
    press("iw2@0x50 0xFE 0xC5\n");
    press("iw2@0x50 0xFD 0\n");
    press("iw1@0x50 0x1A r1\n");
    assert_sees("returned 04h");
    viewer_close(&viewer);
}
END_TEST

START_TEST(page_locked_is_corrected_and_saved) {
    shell("cp " SOURCE_DIR "/traces/mistakes/page-locked.trace in.trace; cp in.trace copy.trace; "
          "ln -s in.trace link.trace");
    open_file("in.trace");
    press("fi");
    assert_sees("before line 10: w2@0x50 0xFE 0xC5");
    press("\n6");
    assert_does_not_see("page-locked");
    press("q");
    ck_assert(!viewer.closed);
    press("sin.trace\n");
    assert_sees("Nothing was saved");
    press_key(KEY_ESCAPE);
    press("slink.trace\n\n");
    assert_sees("Nothing was saved");
    press_key(KEY_ESCAPE);
    press("s\n");
    assert_file_holds("in-edited.trace", "expect led SW1-CS16 0x55");
    assert_lacks(shell("cmp in.trace copy.trace; is31sim check in-edited.trace").out,
                 "page-locked");

    write_file("fixed.py", "precious");
    press("sfixed.py\n");
    assert_sees("That file exists");
    shell("grep -q precious fixed.py");
    press("\nsfixed.h\n");
    shell("python3 -m py_compile fixed.py; cc -fsyntax-only -x c fixed.h; grep -c 0xC5 fixed.h "
          "fixed.py");
    press("q");
    ck_assert(viewer.closed);
    viewer_close(&viewer);
}
END_TEST

// The firmware has selected page 1 and unlocked FDh when the user writes to page 3. Its next
// transfer is due 10 us later, so that one is delayed, and the one at 2 s is not.
START_TEST(an_edit_leaves_the_firmware_undisturbed) {
    open_text(LIT_3733 PAGE(1) "w2 0xFE 0xC5\nat 1.00001s\nw2 0 10\nw2 0xFD 0\nat 2s\nw2 0 0xFD\n");
    viewer_jump(&viewer, NS_PER_S);
    click_text("GCC=255");
    press("100\n");
    ck_assert_uint_eq(now(), NS_PER_S + 6 * 29 * 2500);
    press_key(KEY_END);
    ck_assert_uint_eq(now(), 2 * NS_PER_S + 29 * 2500);
    ck_assert(duty(0) == 10 && duty(1) == 0);
    press("s\n");
    assert_file_holds("t-edited.trace",
                      "expect reg 3 1 100\\nexpect led SW1-CS1 10\\nexpect led SW1-CS2 0");
    viewer_close(&viewer);
}
END_TEST

// The firmware points at the Reset register, and reads it only a second later.
START_TEST(an_edit_leaves_the_register_pointer_for_a_later_read) {
    open_text(LIT_3733 "w1 0x11\nw2@0x3C 0 0\nat 1s\nr1@0x50\n");
    viewer_jump(&viewer, 500 * NS_PER_MS);
    click_text("GCC=255");
    press("9\n");
    click_text("B_EN=0");
    ck_assert_uint_eq(duty(0), 255);
    press_key(KEY_END);
    ck_assert_uint_eq(duty(0), 0);
    viewer_close(&viewer);
}
END_TEST

// Each edit here comes before the last one in the run, and changes what that one finds.
START_TEST(an_edit_keeps_its_meaning_when_the_run_before_it_changes) {
    open_text(LIT_3733 "at 1s\nw2 0x0F 1\nat 2s\n");
    viewer_jump(&viewer, 900 * NS_PER_MS);
    click_text("B_EN=0");
    press("t");
    click_text("duty 255");
    press("7\n");
    point_at_pixel(0, 0);
    click();
    viewer_jump(&viewer, 800 * NS_PER_MS);
    click_text("SYNC=0");
    press("1\n");
    viewer_jump(&viewer, 700 * NS_PER_MS);
    press("iw2@0x50 0xFE 0xC5\niw2@0x50 0xFD 0\ns\n");
    // The firmware's last write now goes to page 0, as the typed lines say.
    assert_file_holds(
        "t-edited.trace",
        "expect reg 3 0 0x43\\nexpect reg 1 0 7\\nexpect reg 0 0x0F 1\\nexpect reg 0 0 0xFF");
    viewer_close(&viewer);
}
END_TEST

START_TEST(a_bad_line_is_explained_and_inserts_nothing) {
    static const char *const LINES[][2] = {{"w2@0x50 0x01", "Nothing was inserted"},
                                           {"fault open SW13-CS1", "SW13-CS1"},
                                           {"expect dark", "can be inserted"},
                                           {"chip 3731 0x74", "Nothing was inserted"},
                                           {"# a comment", "does nothing"}};
    open_text(LIT_3733);
    for (size_t i = 0; i < COUNT_OF(LINES); i++) {
        press(printable("i%s\n", LINES[i][0]).text);
        assert_contains(viewer.notice.text, LINES[i][1]);
        press_key(KEY_ESCAPE);
    }
    ck_assert(viewer.editing.edits.edit_count == 0 && !viewer.closed);
    viewer_close(&viewer);
}
END_TEST

// Opens the Effects panel, and clicks the up or down arrow of one effect setting (a "knob").
static void turn(knob_kind_t kind, bool upwards) {
    const chip_t *chip = viewer_chip(&viewer);
    press("3");
    point_at_text(knob_words(chip, knob_find(chip, kind, 0)).text);
    const int64_t number = knob_find(chip, kind, 0) - family_driver(chip)->knobs + 1;
    for (const click_target_t *target = viewer.targets;
         target < viewer.targets + viewer.target_count; target++) {
        if (target->action == DO_TURN_KNOB && target->amount == (upwards ? number : -number)) {
            point(target->rect.x + 5, target->rect.y + 5);
            click();
            return;
        }
    }
    ck_abort_msg("the knob is not in view");
}

static void assert_copied_writes_hold(const char *chip, const char *expectations) {
    static char trace[2 * sizeof(script_t)];
    snprintf(trace, sizeof trace, "chip %s\n%s%s", chip, viewer.clipboard.text, expectations);
    holds(trace);
}

static unsigned duty_at(uint64_t ms) {
    viewer_seek(&viewer, ms * NS_PER_MS);
    return duty(0);
}

// ABM-1's rise and fall times are at their default of 0.21 s. Turning the hold time up to 0.42 s
// keeps the LED at its brightest from 0.21 s to 0.63 s of each of the two loops.
START_TEST(a_knob_is_traffic_and_the_copied_writes_light_a_fresh_chip) {
    open_text("chip 3733 0x50\n" PAGE(0) "w2 0 1\n" PAGE(2) "w2 0 1\n" PAGE(
        3) "w2 5 2\nw3 0 3 255\nw2 0x0E 0\n");
    ck_assert_uint_le(duty_at(415), 1);
    press_key(KEY_END);
    turn(KNOB_HOLD, true);
    turn(KNOB_HOLD, true);
    ck_assert(duty_at(600) == 255 && duty_at(835) <= 1 && duty_at(250) == 255);
    point_at_lane("ABM-1", 400 * NS_PER_MS);
    assert_sees("ABM-1: T2");
    click_text("copy the writes");
    assert_copied_writes_hold("3733 0x50",
                              "wait 500ms\nexpect led SW1-CS1 255\nwait 2s\nexpect dark\n");
    viewer_close(&viewer);
}
END_TEST

// Frame time code 63 means 693 ms, and the next longer time, 704 ms, has code 0.
START_TEST(a_3731_has_its_knobs_its_curve_and_its_unwritten_frames) {
    open_text("chip 3731 0x74\n" LOW_FRAMES FUNCTIONS "w2 0x0A 1\nw2 2 4\nw2 3 63\nw2 0 8\n");
    press_key(KEY_END);
    turn(KNOB_HOLD, true);
    ck_assert_uint_eq(viewer_chip(&viewer)->registers[0x0B][3], 0);
    click_text("copy the writes");
    assert_copied_writes_hold("3731 0x74", "wait 1500ms\nexpect led C1-1 30\n");
    point_at_text("frame 7");
    assert_sees("frame 3 not written frame 4");
    viewer_close(&viewer);
}
END_TEST

// This follows the help's steps. The loop of 2 * 209 ms ends, and INTB is low for 8 ms.
START_TEST(an_interrupt_is_set_up_on_a_fresh_chip) {
    open_fresh_chip("3733@0x50");
    click_text("ABM");
    click_text("00");
    click();
    press("01\n");
    click_text("function");
    click_text("LTB=0");
    press("1\n");
    click_text("IAC=0");
    click_text("IAB=0");
    click_text("B_EN=0");
    click_text("SSD=0");
    click_text("Time Update");
    click();
    press("\neaeb");
    assert_sees("A to B: 8 ms");
    viewer_close(&viewer);
}
END_TEST

int main(void) {
    return RUN_TESTS(a_reset_on_read_shows_what_it_cleared, a_byte_says_whose_it_is_and_who_set_it,
                     an_led_is_lit_on_a_fresh_chip_of_each_family, fields_and_bytes_are_edited,
                     an_open_led_is_detected, an_interrupt_is_set_up_on_a_fresh_chip,
                     page_locked_is_corrected_and_saved, an_edit_leaves_the_firmware_undisturbed,
                     an_edit_leaves_the_register_pointer_for_a_later_read,
                     an_edit_keeps_its_meaning_when_the_run_before_it_changes,
                     a_bad_line_is_explained_and_inserts_nothing,
                     a_knob_is_traffic_and_the_copied_writes_light_a_fresh_chip,
                     a_3731_has_its_knobs_its_curve_and_its_unwritten_frames);
}
