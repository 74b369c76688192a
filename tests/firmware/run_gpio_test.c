// SDB and INTB under `is31sim run`, with Debian's gpiod tools and Python module.
#include <stdlib.h>

#include "tests/firmware/run_support.h"

#define WIRED ON_3733 "--sdb 4 --intb GPIO17 "

// One auto breath loop of 2 x 128 scans, which is 0.418 s, with an interrupt at its end.
#define BREATHE_ONCE SCRIPT_FUNCTIONS "p 3; s 5 1; s 0xF0 4; s 0 3; s 0x0E 0\n"

START_TEST(example_handles_the_auto_breath_interrupt) {
    const outcome_t outcome = shell(
        "for name in a b; do " WIRED "--strict --record $name.trace -- /usr/bin/python3 " SOURCE_DIR
        "/examples/linux/breathe.py || exit; done; cmp a.trace b.trace");
    assert_contains(outcome.out, "row 1 done after 0.42 s, status 4\n");
    assert_contains(outcome.out, "row 12 done after 0.42 s, status 4\n");
    assert_contains(shell("is31sim why a.trace SW3-CS1 --at 1.05s").out, "SW3-CS1 is lit");
}
END_TEST

START_TEST(sdb_is_low_until_it_is_set) {
    write_file("s.sh", LIGHT_ONE "sleep 1; gpioset gpiochip0 4=1; sleep 1; gpioget 0 4; sleep 1\n");
    ck_assert_str_eq(shell(WIRED "--record t.trace -- sh s.sh").out, "0\n");
    assert_contains(shell("is31sim why t.trace SW1-CS1 --at 0.5s").out, "SW1-CS1 is dark");
    assert_contains(shell("is31sim why t.trace SW1-CS1 --at 1.5s").out, "SW1-CS1 is lit");
    assert_contains(shell("is31sim why t.trace SW1-CS1 --at 2.5s").out, "SW1-CS1 is dark");
}
END_TEST

START_TEST(gpiomon_sees_the_edge_at_its_time) {
    write_file("s.sh", BREATHE_ONCE "gpiomon -n 1 -F '%e %s.%n' gpiochip0 17; gpioget 0 17\n"
                                    "i2cget -y 1 0x50 0xF1; gpioget 0 17\n");
    outcome_t outcome = shell(ON_3733 "--intb 17 -- sh s.sh");
    char *rest;
    ck_assert_int_eq(strtol(outcome.out, &rest, 10), 0);
    ck_assert_double_eq_tol(strtod(rest, &rest), 0.418, 0.002);
    ck_assert_str_eq(rest, "\n0\n0x04\n1\n");
}
END_TEST

START_TEST(at_ends_a_wait_for_an_edge_that_never_comes) {
    write_file("p.py", "import gpiod, os\n"
                       "chip = gpiod.Chip('gpiochip0')\n"
                       "line = chip.get_line(17)\n"
                       "line.request('test', gpiod.LINE_REQ_EV_BOTH_EDGES)\n"
                       "os.read(line.event_get_fd(), 16)\n"
                       "exit(9)\n");
    shell(WIRED "--at 5000s -- /usr/bin/python3 p.py");
}
END_TEST

START_TEST(edges_also_come_in_real_time) {
    write_file("s.sh", SCRIPT_FUNCTIONS
               "gpiomon -n 1 -f -F edge gpiochip0 17 &\n"
               "until gpioinfo | grep -q gpiomon; do :; done\n" BREATHE_ONCE "wait\n");
    ck_assert_str_eq(shell(ON_3733 "--intb 17 --real-time -- sh s.sh").out, "edge\n");
}
END_TEST

START_TEST(tools_find_the_chip_and_who_holds_a_line) {
    const outcome_t outcome = shell(
        WIRED "-- sh -c 'gpiodetect; gpiofind GPIO17; gpioset -m time -s 500 0 4=1 & sleep 100; "
              "gpioinfo | grep -F [used]; gpioset 0 4=0; wait; gpioset 0 4=0'");
    assert_contains(outcome.out, "gpiochip0 [is31sim] (54 lines)\n");
    assert_contains(outcome.out, "gpiochip0 17\n");
    assert_contains(outcome.out, "\"gpioset\"  output");
    assert_contains(outcome.err, "Device or resource busy");
}
END_TEST

START_TEST(second_interface_is_the_kernels) {
    const outcome_t outcome = shell(WIRED PROGRAM "gpio_lines");
    assert_contains(outcome.err, "watching a GPIO line for new requests is not simulated");
}
END_TEST

START_TEST(blinka_gets_a_board_and_pins) {
    shell(WIRED PYTHON "blinka_pins.py");
    const outcome_t outcome = shell_exits(1, ON_3733 PYTHON "blinka_pins.py");
    assert_contains(outcome.err, "give --sdb LINE or --intb LINE");
}
END_TEST

START_TEST(bad_wiring_is_refused) {
    const char *cases[][2] = {{"--sdb PD4", "--sdb PD4: give a line of /dev/gpiochip0"},
                              {"--intb 512", "from 0 to 511"},
                              {"--sdb 4 --intb 4", "both line 4"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome =
            shell_exits(2, ON_3733 "%s --record t.trace -- touch ran", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
    ck_assert_str_eq(shell("ls").out, "");
    assert_contains(shell(ON_3733 "-- test -e /dev/gpiochip99").err, "--sdb LINE or --intb LINE");
}
END_TEST

int main(void) {
    return RUN_TESTS(example_handles_the_auto_breath_interrupt, sdb_is_low_until_it_is_set,
                     gpiomon_sees_the_edge_at_its_time, at_ends_a_wait_for_an_edge_that_never_comes,
                     edges_also_come_in_real_time, tools_find_the_chip_and_who_holds_a_line,
                     second_interface_is_the_kernels, blinka_gets_a_board_and_pins,
                     bad_wiring_is_refused);
}
