// Tests the effect options of `compose`: --breathe, --blink and --movie. The expected register
// values are worked out from the datasheets' tables.
#include "tests/support/replay.h"

#define A_3733 "--chip 3733@0x50 "
#define A_3731 "--board adafruit-16x9 "

// Composes a trace, appends the `expects` lines to it, and checks that it passes `check --strict`.
// Returns what was printed on standard error.
static const char *compose_and_check(const char *arguments, const char *expects) {
    write_file("expects", expects);
    const outcome_t outcome = shell_unchecked(
        "is31sim compose %s -o t.trace; cat expects >>t.trace; is31sim check --strict t.trace",
        arguments);
    ck_assert_msg(outcome.status == 0, "%s:\n%.900s%.500s", arguments, outcome.out, outcome.err);
    return outcome.err;
}

// Writes f1.png, f2.png and so on. Picture N is black, with one white pixel at N,0.
static void write_pictures(int count) {
    shell("rm -f f*.png");
    for (int i = 1; i <= count; i++) {
        shell("convert -size 16x9 xc:black -fill white -draw 'point %d,0' f%d.png", i, i);
    }
}

// According to Tables 15 to 18 of the 3733's datasheet, T1 and T3 are in bits 7:5, and T2 and T4 in
// bits 4:1. The count of 612 loops is the datasheet's example under Table 17.
START_TEST(a_breath_sets_the_registers_of_its_mode) {
    ck_assert_str_eq(
        compose_and_check(A_3733 "--breathe rise=1.68s,hold=0.42s,fall=1.68s,off=0.84s,loops=3",
                          "expect reg 3 0x02 0x64\nexpect reg 3 0x03 0x66\nexpect reg 3 0x04 0\n"
                          "expect reg 3 0x05 3\nexpect reg 3 0x00 0x03\nexpect reg 2 0xBF 1\n"),
        "");
    compose_and_check(
        A_3733 "--breathe leds=SW1 --breathe "
               "rise=26.88s,hold=0,off=107.52s,loops=612,begin=fall,end=on,leds=SW2",
        "expect reg 3 0x06 0xE0\nexpect reg 3 0x07 0x54\nexpect reg 3 0x08 0x62\nexpect "
        "reg 3 0x09 100\n");
}
END_TEST

START_TEST(an_unsupported_time_is_rounded_to_the_nearest) {
    const char *notes = compose_and_check(A_3733 "--breathe rise=1s,fall=0,off=500s",
                                          "expect reg 3 0x02 0x40\nexpect reg 3 0x03 0x14\n");
    assert_contains(notes, "rise*1 s*836 ms");
    assert_contains(notes, "fall*0 s*209 ms");
    assert_contains(notes, "off*500 s*107 s");
    assert_contains(compose_and_check(A_3731 "--blink period=50ms", "expect reg 11 5 0x09\n"),
                    "nearest*270 ms");
}
END_TEST

START_TEST(each_breath_gets_its_own_leds) {
    compose_and_check(
        "--board is31fl3733-rgb --breathe leds=red --breathe leds=0,0..1,1+15,3,colour=green "
        "--breathe rise=0.21s",
        "expect reg 2 0x00 1\nexpect reg 2 0x9F 1\nexpect reg 2 0x10 2\nexpect reg 2 0x41 2\n"
        "expect reg 2 0xAF 2\nexpect reg 2 0x12 3\nexpect reg 2 0x20 3\n");
    compose_and_check(
        "--chip 3736@0x50 --breathe leds=SW2-CS3..SW1-CS2,SW12-CS8 --breathe leds=CS1",
        "expect reg 2 0x02 1\nexpect reg 2 0x14 1\nexpect reg 2 0x16 0\nexpect reg 2 "
        "0xBE 1\nexpect reg 2 0xB0 2\n");
    compose_and_check(A_3733 "--chip 3733@0x53 --breathe leds=0x53:SW1..SW2",
                      "expect reg 0x53:2 0x1F 1\nexpect reg 0x53:2 0x20 0\nexpect reg 0x50:2 0 "
                      "0\nexpect reg 0x50:3 0 1\n");
    write_pictures(1);
    compose_and_check("--board is31fl3733 f1.png --scale pad --breathe rise=0.21s",
                      "expect reg 2 0x11 1\nexpect reg 2 0x80 0\n");
}
END_TEST

// The breath has one loop, which rises for 0.21 s and falls for 0.21 s. interrupt=pulse sets the
// IAC bit, with which INTB returns high after 8 ms.
START_TEST(the_interrupt_comes_after_the_last_loop) {
#define ONE_LOOP A_3733 "--breathe rise=0.21s,fall=0.21s,loops=1"
    compose_and_check(ONE_LOOP ",interrupt=on",
                      "wait 410ms\nexpect intb 1\nwait 1s\nexpect intb 0\n");
    compose_and_check(ONE_LOOP ",interrupt=pulse",
                      "wait 421ms\nexpect intb 0\nwait 10ms\nexpect intb 1\n");
    compose_and_check(ONE_LOOP, "wait 1s\nexpect intb 1\n");
}
END_TEST

// On page 11, register 05h has the blink enable in bit 3, and the blink period in steps of 0.27 s.
// Register 08h has the fade-out time in its high half, and the fade-in time in its low half.
START_TEST(a_3731_blinks_fades_and_times_its_movie) {
    compose_and_check(A_3731 "--blink period=0.81s,leds=1,0",
                      "expect reg 11 5 0x0B\nexpect pixel 1,0 255\nexpect pixel 0,0 0\nwait "
                      "600ms\nexpect dark\n");
    write_pictures(3);
    compose_and_check(
        A_3731 "f*.png --movie frame=110ms,loops=2 --breathe rise=52ms,fall=208ms,off=14ms",
        "expect reg 11 0 0x08\nexpect reg 11 2 0x23\nexpect reg 11 3 10\nexpect reg 11 "
        "8 0x31\nexpect reg 11 9 0x12\n"
        "wait 5s\nexpect pixel 3,0 255\n");

    // 1.1 s is longer than the longest frame time, so each picture must fill two frames.
    compose_and_check(A_3731 "f*.png --movie frame=1.1s",
                      "expect reg 11 2 6\nexpect reg 11 3 50\nwait 1s\nexpect pixel 1,0 255\nwait "
                      "0.2s\nexpect pixel 2,0 255\n");

    // Nine pictures do not fit in a movie, so they are sent one by one. The chip must still fade
    // between them.
    write_pictures(9);
    compose_and_check(A_3731 "f*.png --breathe rise=104ms,fall=104ms,off=7ms,hold=85ms", "");
    const outcome_t shown =
        shell("is31sim why t.trace 2,0 --at 570ms; is31sim why t.trace 2,0 --at 480ms");
    assert_contains(shown.out, "at duty 255");
    assert_contains(shown.out, "breath");
}
END_TEST

START_TEST(two_3731s_play_a_movie_only_when_asked) {
    shell("convert -size 1x1 xc:white xc:gray xc:black f%%d.png");
#define TWO_CHIPS "--chip 3731@0x74 --chip 3731@0x77 f*.png --fps 10 "
    assert_contains(compose_and_check(TWO_CHIPS, "expect reg 0x77:11 0 0\n"), "drift apart");
    compose_and_check(TWO_CHIPS "--movie loops=0",
                      "expect reg 0x74:11 0 8\nexpect reg 0x77:11 0 8\n");
}
END_TEST

START_TEST(pictures_are_sent_one_by_one_if_a_movie_would_differ) {
    write_pictures(8);
    shell("convert -delay 11 f[12].png -loop 9 nine.gif");
    shell("convert -delay 11 f*.png -loop 2 full.gif");
    assert_contains(compose_and_check(A_3731 "nine.gif", "expect reg 11 0 0\n"), "many loops");
    assert_contains(compose_and_check(A_3731 "full.gif", "expect pixel 8,0 255\n"),
                    "end on*first picture");
    assert_contains(compose_and_check(A_3731 "f*.png --fps 60", "expect reg 11 0 0\n"),
                    "no movie frame");
    compose_and_check(A_3731 "f*.png --fps 60 --movie", "expect reg 11 0 8\n");
    compose_and_check(A_3731 "f*.png --fps 10 --movie off", "expect reg 11 0 0\n");
}
END_TEST

START_TEST(impossible_requests_fail_and_leave_no_file) {
    static const char *const CASES[][2] = {
        {A_3733 "--breathe rize=1s", "no key 'rize'"},
        {A_3733 "--breathe rize=1s", "mean rise?"},
        {A_3733 "--breathe rise=1", "840ms*an hour*'1'"},
        {A_3733 "--breathe rise", "rise=VALUE"},
        {A_3733 "--breathe rise=1s,rise=2s", "rise= appears twice"},
        {A_3733 "--breathe loops=4096", "4095 loops"},
        {A_3733 "--breathe loops=-1", "not '-1'"},
        {A_3733 "--breathe begin=top", "rise|hold|fall|off"},
        {A_3733 "--breathe interrupt=on", "count*loops=3"},
        {A_3733 "--breathe leds=SW13-CS1", "no LED at 'SW13-CS1'"},
        {A_3733 "--breathe leds=SW1-CS1+16,0", "no LED at '16,0'"},
        {A_3733 "--breathe leds=", "no LED at ''"},
        {A_3733 "--breathe leds=0x51", "no LED at '0x51'"},
        {A_3733 "--breathe colour=red", "colour 'red'"},
        {A_3733 "--breathe off=0 --breathe off=0 --breathe off=0 --breathe off=0",
         "--breathe*3 times"},
        {A_3733 "--blink period=1s", "is31fl3733 cannot blink"},
        {A_3733 "f1.png f2.png --movie loops=1", "only one picture"},
        {A_3733, "needs a GIF"},
        {A_3733 "f1.png --max-burst 1", "--max-burst takes"},
        {A_3731 "--breathe off=0 --breathe off=0", "only 1 breath"},
        {A_3731 "--breathe loops=8", "to 7 loops"},
        {A_3731 "--breathe begin=fall", "remove begin="},
        {A_3731 "f1.png --breathe leds=C1", "whole picture"},
        {A_3731 "f*.png --movie loops=1", "8 pictures*9"},
        {A_3731 "f1.png --movie loops=1", "several PNGs"},
        {A_3731 "f1.png f2.png --movie frame=1s --fps 2", "only one of"},
    };
    write_pictures(9);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const outcome_t outcome = shell_exits(2, "is31sim compose %s -o no.h", CASES[i][0]);
        assert_contains(outcome.err, CASES[i][1]);
    }
    assert_lacks(shell("ls -A").out, "no");
    shell_exits(2, "is31sim compose f1.png " A_3731 "-o out.gif");
}
END_TEST

// Checks that a composed picture shows the same duties after the trace `earlier` as it does after
// power-on.
static void assert_start_undoes(const char *chip, const char *earlier) {
    write_file("both.trace", earlier);
    shell("is31sim compose f1.png --chip %s -o new.trace; grep -v ^chip new.trace >>both.trace",
          chip);
    shell("is31sim replay both.trace --at 9s | grep -E '^ *[0-9.]|^ *(SW|C)' >both.duties");
    shell("is31sim replay new.trace --at 9s | grep -E '^ *[0-9.]|^ *(SW|C)' >new.duties");
    shell("cmp both.duties new.duties; grep -q 255 new.duties");
}

// Firmware may restart while its chip stays powered, so the chip may still have any earlier
// settings.
START_TEST(the_start_undoes_what_an_earlier_program_left) {
    write_pictures(1);
    assert_start_undoes("3731@0x74", LIT_3731 "w2 0 8\nw2 5 0x29\nw2 6 1\nw2 9 0x10\n");
    assert_start_undoes("3733@0x50", LIT_3733 "w2 0 0x83\n" PAGE(2) "w193 0 1=\n");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        a_breath_sets_the_registers_of_its_mode, an_unsupported_time_is_rounded_to_the_nearest,
        each_breath_gets_its_own_leds, the_interrupt_comes_after_the_last_loop,
        a_3731_blinks_fades_and_times_its_movie, two_3731s_play_a_movie_only_when_asked,
        pictures_are_sent_one_by_one_if_a_movie_would_differ,
        impossible_requests_fail_and_leave_no_file, the_start_undoes_what_an_earlier_program_left);
}
