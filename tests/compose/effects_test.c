// Effects by name. The register values are worked out from the datasheets' tables.
#include "tests/support/replay.h"

#define A_3733 "--chip 3733@0x50 "
#define A_3731 "--board adafruit-16x9 "

// Returns what compose told on standard error.
static const char *composed_holds(const char *arguments, const char *expects) {
    write_file("expects", expects);
    const outcome_t outcome =
        shell_unchecked("is31sim compose %s -o t.trace && cat expects >>t.trace && "
                        "is31sim check --strict t.trace",
                        arguments);
    ck_assert_msg(outcome.status == 0, "%s:\n%.900s%.500s", arguments, outcome.out, outcome.err);
    return outcome.err;
}

static void write_pictures(int count) {
    shell("rm -f f*.png; for i in $(seq %d); do "
          "convert -size 16x9 xc:black -fill white -draw \"point $i,0\" f$i.png; done",
          count);
}

// Tables 15 to 18: T1 and T3 are in bits 7:5, and T2 and T4 in bits 4:1. 612 loops is the example
// under Table 17.
START_TEST(a_breath_sets_its_machines_registers) {
    ck_assert_str_eq(
        composed_holds(A_3733 "--breathe rise=1.68s,hold=0.42s,fall=1.68s,off=0.84s,loops=3",
                       "expect reg 3 0x02 0x64\nexpect reg 3 0x03 0x66\nexpect reg 3 0x04 0\n"
                       "expect reg 3 0x05 3\nexpect reg 3 0x00 0x03\nexpect reg 2 0xBF 1\n"),
        "");
    composed_holds(A_3733 "--breathe leds=SW1 --breathe "
                          "rise=26.88s,hold=0,off=107.52s,loops=612,begin=fall,end=on,leds=SW2",
                   "expect reg 3 0x06 0xE0\nexpect reg 3 0x07 0x54\nexpect reg 3 0x08 0x62\nexpect "
                   "reg 3 0x09 100\n");
}
END_TEST

START_TEST(a_time_that_the_chip_lacks_goes_to_the_nearest) {
    const char *told = composed_holds(A_3733 "--breathe rise=1s,fall=0,off=500s",
                                      "expect reg 3 0x02 0x40\nexpect reg 3 0x03 0x14\n");
    assert_contains(told, "no rise time of 1 s; the nearest is 836 ms");
    assert_contains(told, "no fall time of 0 s; the nearest is 209 ms");
    assert_contains(told, "no off time of 500 s; the nearest is 107 s");
    assert_contains(composed_holds(A_3731 "--blink period=50ms", "expect reg 11 5 0x09\n"),
                    "the nearest is 270 ms");
}
END_TEST

START_TEST(each_machine_gets_its_own_leds) {
    composed_holds(
        "--board is31fl3733-rgb --breathe leds=red --breathe leds=0,0..1,1+15,3,colour=green "
        "--breathe rise=0.21s",
        "expect reg 2 0x00 1\nexpect reg 2 0x9F 1\nexpect reg 2 0x10 2\nexpect reg 2 0x41 2\n"
        "expect reg 2 0xAF 2\nexpect reg 2 0x12 3\nexpect reg 2 0x20 3\n");
    composed_holds("--chip 3736@0x50 --breathe leds=SW2-CS3..SW1-CS2,SW12-CS8 --breathe leds=CS1",
                   "expect reg 2 0x02 1\nexpect reg 2 0x14 1\nexpect reg 2 0x16 0\nexpect reg 2 "
                   "0xBE 1\nexpect reg 2 0xB0 2\n");
    composed_holds(A_3733 "--chip 3733@0x53 --breathe leds=0x53:SW1..SW2",
                   "expect reg 0x53:2 0x1F 1\nexpect reg 0x53:2 0x20 0\nexpect reg 0x50:2 0 "
                   "0\nexpect reg 0x50:3 0 1\n");
    write_pictures(1);
    composed_holds("--board is31fl3733 f1.png --scale pad --breathe rise=0.21s",
                   "expect reg 2 0x11 1\nexpect reg 2 0x80 0\n");
}
END_TEST

// One loop of 0.21 s up and 0.21 s down. With IAC, INTB rises again after 8 ms.
START_TEST(the_interrupt_comes_after_the_last_loop) {
#define ONE_LOOP A_3733 "--breathe rise=0.21s,fall=0.21s,loops=1"
    composed_holds(ONE_LOOP ",interrupt=on", "wait 410ms\nexpect intb 1\nwait 1s\nexpect intb 0\n");
    composed_holds(ONE_LOOP ",interrupt=pulse",
                   "wait 421ms\nexpect intb 0\nwait 10ms\nexpect intb 1\n");
    composed_holds(ONE_LOOP, "wait 1s\nexpect intb 1\n");
}
END_TEST

// 05h has BE in bit 3 and the period in steps of 0.27 s. 08h has the fade-out above the fade-in.
START_TEST(a_3731_blinks_fades_and_times_its_movie) {
    composed_holds(A_3731 "--blink period=0.81s,leds=1,0",
                   "expect reg 11 5 0x0B\nexpect pixel 1,0 255\nexpect pixel 0,0 0\nwait "
                   "600ms\nexpect dark\n");
    write_pictures(3);
    composed_holds(A_3731
                   "f*.png --movie frame=110ms,loops=2 --breathe rise=52ms,fall=208ms,off=14ms",
                   "expect reg 11 0 0x08\nexpect reg 11 2 0x23\nexpect reg 11 3 10\nexpect reg 11 "
                   "8 0x31\nexpect reg 11 9 0x12\n"
                   "wait 5s\nexpect pixel 3,0 255\n");

    // 1.1 s is too long for a frame, so each picture takes two.
    composed_holds(A_3731 "f*.png --movie frame=1.1s",
                   "expect reg 11 2 6\nexpect reg 11 3 50\nwait 1s\nexpect pixel 1,0 255\nwait "
                   "0.2s\nexpect pixel 2,0 255\n");

    // Nine pictures are sent one by one, and the chip still fades between them.
    write_pictures(9);
    composed_holds(A_3731 "f*.png --breathe rise=104ms,fall=104ms,off=7ms,hold=85ms", "");
    const outcome_t shown =
        shell("is31sim why t.trace 2,0 --at 570ms; is31sim why t.trace 2,0 --at 480ms");
    assert_contains(shown.out, "at duty 255");
    assert_contains(shown.out, "breath");
}
END_TEST

START_TEST(two_3731s_play_a_movie_only_when_asked) {
    shell("convert -size 1x1 xc:white xc:gray xc:black f%%d.png");
#define TWO_CHIPS "--chip 3731@0x74 --chip 3731@0x77 f*.png --fps 10 "
    assert_contains(composed_holds(TWO_CHIPS, "expect reg 0x77:11 0 0\n"), "drift apart");
    composed_holds(TWO_CHIPS "--movie loops=0", "expect reg 0x74:11 0 8\nexpect reg 0x77:11 0 8\n");
}
END_TEST

START_TEST(pictures_are_sent_where_a_movie_would_not_be_true_to_them) {
    write_pictures(8);
    shell("convert -delay 11 f[12].png -loop 9 nine.gif && convert -delay 11 f*.png "
          "-loop 2 full.gif");
    assert_contains(composed_holds(A_3731 "nine.gif", "expect reg 11 0 0\n"),
                    "cannot count so many loops");
    assert_contains(composed_holds(A_3731 "full.gif", "expect pixel 8,0 255\n"),
                    "ends on its first picture");
    assert_contains(composed_holds(A_3731 "f*.png --fps 60", "expect reg 11 0 0\n"),
                    "no frame time near");
    composed_holds(A_3731 "f*.png --fps 60 --movie", "expect reg 11 0 8\n");
    composed_holds(A_3731 "f*.png --fps 10 --movie off", "expect reg 11 0 0\n");
}
END_TEST

START_TEST(what_cannot_be_done_is_refused_and_leaves_no_file) {
    static const char *const CASES[][2] = {
        {A_3733 "--breathe rize=1s", "no key 'rize'"},
        {A_3733 "--breathe rize=1s", "did you mean rise?"},
        {A_3733 "--breathe rise=1", "such as 840ms or 1.68s, not '1'"},
        {A_3733 "--breathe rise", "rise needs = and a value"},
        {A_3733 "--breathe rise=1s,rise=2s", "given twice"},
        {A_3733 "--breathe loops=4096", "up to 4095 loops"},
        {A_3733 "--breathe loops=-1", "not '-1'"},
        {A_3733 "--breathe begin=top", "rise|hold|fall|off"},
        {A_3733 "--breathe interrupt=on", "give loops= a count"},
        {A_3733 "--breathe leds=SW13-CS1", "no LED at 'SW13-CS1'"},
        {A_3733 "--breathe leds=SW1-CS1+16,0", "no LED at '16,0'"},
        {A_3733 "--breathe leds=", "no LED at ''"},
        {A_3733 "--breathe leds=0x51", "no LED at '0x51'"},
        {A_3733 "--breathe colour=red", "none of the chosen LEDs is 'red'"},
        {A_3733 "--breathe off=0 --breathe off=0 --breathe off=0 --breathe off=0",
         "more than 3 breaths"},
        {A_3733 "--blink period=1s", "the is31fl3733 cannot blink"},
        {A_3733 "f1.png f2.png --movie loops=1", "holds only one picture"},
        {A_3733, "needs a GIF"},
        {A_3733 "f1.png --max-burst 1", "--max-burst takes"},
        {A_3731 "--breathe off=0 --breathe off=0", "has 1 breath"},
        {A_3731 "--breathe loops=8", "up to 7 loops"},
        {A_3731 "--breathe begin=fall", "leave out begin="},
        {A_3731 "f1.png --breathe leds=C1", "fades its whole picture"},
        {A_3731 "f*.png --movie loops=1", "holds 8 pictures, and there are 9"},
        {A_3731 "f1.png --movie loops=1", "needs a GIF or several PNGs"},
        {A_3731 "f1.png f2.png --movie frame=1s --fps 2", "give one"},
    };
    write_pictures(9);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const outcome_t outcome = shell_exits(2, "is31sim compose %s -o no.h", CASES[i][0]);
        assert_contains(outcome.err, CASES[i][1]);
    }
    ck_assert_str_eq(shell("ls -A | grep no").out, "");
    shell_exits(2, "is31sim compose f1.png " A_3731 "-o out.gif");
}
END_TEST

// Firmware may start again while its chip keeps its power, and with it any earlier settings.
START_TEST(the_start_undoes_what_an_earlier_program_left) {
    write_pictures(1);
    write_file("3731.trace", LIT_3731 "w2 0 8\nw2 5 0x29\nw2 6 1\nw2 9 0x10\n");
    write_file("3733.trace", LIT_3733 "w2 0 0x83\n" PAGE(2) "w193 0 1=\n");
    shell("for chip in 3731@0x74 3733@0x50; do file=${chip%%@*}.trace; "
          "is31sim compose f1.png --chip $chip -o new.trace && grep -v ^chip "
          "new.trace >>$file && "
          "is31sim replay $file --at 9s | grep -E '^ *[0-9.]|^ *(SW|C)' >old && "
          "is31sim replay new.trace --at 9s | grep -E '^ *[0-9.]|^ *(SW|C)' | cmp - "
          "old && grep -q 255 old "
          "|| exit 1; done");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        a_breath_sets_its_machines_registers, a_time_that_the_chip_lacks_goes_to_the_nearest,
        each_machine_gets_its_own_leds, the_interrupt_comes_after_the_last_loop,
        a_3731_blinks_fades_and_times_its_movie, two_3731s_play_a_movie_only_when_asked,
        pictures_are_sent_where_a_movie_would_not_be_true_to_them,
        what_cannot_be_done_is_refused_and_leaves_no_file,
        the_start_undoes_what_an_earlier_program_left);
}
