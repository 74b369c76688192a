// Tests the command line's usage errors, the picture printed in a terminal, `render` and `boards`.
#include <stdlib.h>

#include "tests/support/replay.h"

#define DEMO SOURCE_DIR "/traces/examples/demo.trace"
#define SCRIPTS SUITE_DIR "/scripts/"

START_TEST(bad_usage_is_explained_with_status_2) {
    const char *cases[][2] = {{"", "usage:"},
                              {"replya x", "neither*nor"},
                              {"replya x", "mean replay?"},
                              {"check x --stirct", "mean --strict?"},
                              {"replay x --reg", "mean --registers?"},
                              {"--verison", "mean --version?"},
                              {"replay", "usage: is31sim replay"},
                              {"replay none", "none:*opened"},
                              {"replay .", "cannot be read"},
                              {"replay x --at soon", "--at takes TIME"},
                              {"replay x --at", "--at needs"},
                              {"replay x --raw", "no option --raw"},
                              {"decode x --raw --json", "combined with --json"},
                              {"render x -o x.jpg", "NAME.png"},
                              {"replay " DEMO " >/dev/full", "cannot write"},
                              {DEMO, "no display"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(2,
                                              "env -u DISPLAY -u WAYLAND_DISPLAY XDG_RUNTIME_DIR=. "
                                              "ASAN_OPTIONS=detect_leaks=0 is31sim %s",
                                              cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
    assert_contains(shell("is31sim replay --help").out, "--registers");
    assert_contains(shell("is31sim boards").out, "pimoroni-scroll-phat-hd");
}
END_TEST

START_TEST(pipe_gets_plain_text_and_a_terminal_colour) {
    write_file("t.trace", LIT_3733 PAGE(1) "w3 0x10 0 42\n");
    const outcome_t outcome = shell("is31sim replay t.trace --registers");
    assert_contains(outcome.out, "\nSW2       .  42 255");
    assert_contains(outcome.out, "page 3 (function)\n  00: 01  FF  00. 00.");
    assert_lacks(outcome.out, "\033");
    const char *on_terminal =
        "TERM=xterm python3 " SCRIPTS "run_on_terminal.py is31sim replay t.trace";
    assert_contains(shell("NO_COLOR= %s", on_terminal).out, "\033[38;2;");
    assert_lacks(shell("NO_COLOR=1 %s", on_terminal).out, "\033");
}
END_TEST

START_TEST(at_ignores_input_after_its_time) {
    const cJSON *json = replay_json(LIT_3733 "at 1s\nw2 1 0\n", "--at=500ms");
    ck_assert_double_eq(number_at(json, "time_ns"), 5e8);
    ck_assert_double_eq(number_at(json, "chips/0/leds/SW1-CS1/duty"), 255);
}
END_TEST

START_TEST(tick_gives_the_same_output) {

    shell("is31sim replay " DEMO " --json --at 5s >a && is31sim replay " DEMO
          " --json --at 5s --tick | cmp - a");
}
END_TEST

START_TEST(gallery_is_current_and_the_demo_ends_by_itself_in_a_pipe) {
    shell("python3 " SOURCE_DIR "/traces/examples/make_gallery.py");
    shell("for file in *; do cmp $file " SOURCE_DIR "/traces/examples/$file; done");
    shell("is31sim replay " DEMO);
    assert_contains(shell("is31sim view --terminal " DEMO).out, "At 9.00 s");
}
END_TEST

START_TEST(render_draws_light_as_the_eye_sees_it) {
    // The board has three red LEDs, which are drawn 100 image pixels apart. Their duties are full,
    // a fifth of full, and 0.
    write_file(
        "b.json",
        "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80, \"led\": \"red\"}],\n"
        "\"pixels\": [{\"at\": [0, 0], \"count\": [3, 1], \"led\": 0}]}\n");
    write_file("t.trace", "board b.json\n" ALL_LIT PAGE(1) "w3 1 51 0\n");
    shell("is31sim render t.trace --size 500x300 -o t.png");
    const char *samples =
        "%[fx:p{150,170}.r] %[fx:p{150,170}.b] %[fx:p{250,170}.r] %[fx:p{350,170}.r]";
    const outcome_t outcome = shell("convert t.png -format '%s' info:", samples);
    char *rest = NULL;
    const double full = strtod(outcome.out, &rest);
    const double blue = strtod(rest, &rest);
    const double fifth = strtod(rest, &rest);
    ck_assert(full > 0.85 && blue < 0.4 && strtod(rest, NULL) < 0.15);
    // In sRGB, a fifth of the light is about 0.2 ^ (1 / 2.2) = 0.48.
    ck_assert_double_eq_tol(fifth / full, 0.48, 0.05);
}
END_TEST

START_TEST(failed_render_keeps_the_old_file) {
    write_file("t.png", "old");
    const outcome_t outcome = shell_exits(2, "ulimit -f 1; is31sim render " DEMO " -o t.png");
    assert_contains(outcome.err, "t.png:*File too large");
    ck_assert_str_eq(shell("ls; cat t.png").out, "t.png\nold");
}
END_TEST

START_TEST(a_built_in_board_can_change_address_and_print_as_a_file) {
    write_file("t.trace", "w2@0x77 0 1\nw2 0x24 9\nw2 0xFD 0x0B\nw2 0x0A 1\nexpect pixel 0,0 9\n");
    shell("is31sim replay t.trace --board adafruit-16x9@0x77 --chip 3731@0x77,led=red");
    shell("is31sim convert t.trace --board adafruit-16x9@0x77 -o - | is31sim replay -");
    assert_contains(
        shell_exits(2, "is31sim replay t.trace --board adafruit-16x9 --chip 3731@0x77").err,
        "use --board adafruit-16x9@0x77");
    assert_contains(shell_exits(2, "is31sim replay t.trace --board adafruit-16x9@0x50").err,
                    "use 0x74 to 0x77");
    write_file("t.trace", "wait 1ms\n");
    shell(SCRIPTS "check_board_files.sh t.trace");
    shell_exits(2, "is31sim boards nonsense");
}
END_TEST

int main(void) {
    return RUN_TESTS(a_built_in_board_can_change_address_and_print_as_a_file,
                     bad_usage_is_explained_with_status_2,
                     pipe_gets_plain_text_and_a_terminal_colour, at_ignores_input_after_its_time,
                     tick_gives_the_same_output,
                     gallery_is_current_and_the_demo_ends_by_itself_in_a_pipe,
                     render_draws_light_as_the_eye_sees_it, failed_render_keeps_the_old_file);
}
