// Tests the simulated GPIOs of `is31sim run`, wired to SDB and INTB. It uses Debian's gpiod tools
// and Python module.
#include <stdlib.h>

#include "tests/frontends/firmware/linux/run_support.h"

#define WIRED ON_3733 "--sdb 4 --intb GPIO17 "

START_TEST(example_handles_the_auto_breath_interrupt) {
    shell(WIRED "--strict --record a.trace" EXAMPLE "breathe.py");
    const outcome_t outcome = shell(WIRED "--strict --record b.trace" EXAMPLE "breathe.py");
    assert_contains(outcome.out, "row 1 done after 0.42 s, status 4\n");
    assert_contains(outcome.out, "row 12 done after 0.42 s, status 4\n");
    shell("cmp a.trace b.trace");
    ck_assert_double_gt(duty_from_why("a.trace SW3-CS1 --at 1.05s"), 0);
}
END_TEST

START_TEST(sdb_is_low_until_it_is_set) {
    ck_assert_str_eq(shell(WIRED "--record t.trace" SCRIPT "pulse_sdb.sh").out, "0\n");
    ck_assert_double_eq(duty_from_why("t.trace SW1-CS1 --at 0.5s"), 0);
    ck_assert_double_gt(duty_from_why("t.trace SW1-CS1 --at 1.5s"), 0);
    ck_assert_double_eq(duty_from_why("t.trace SW1-CS1 --at 2.5s"), 0);
}
END_TEST

START_TEST(gpiomon_sees_the_edge_at_its_time) {
    outcome_t outcome = shell(ON_3733 "--intb 17" SCRIPT "time_intb_edge.sh");
    char *rest;
    ck_assert_int_eq(strtol(outcome.out, &rest, 10), 0);
    ck_assert_double_eq_tol(strtod(rest, &rest), 0.418, 0.002);
    ck_assert_str_eq(rest, "\n0\n0x04\n1\n");
}
END_TEST

START_TEST(at_option_ends_a_wait_for_an_edge_that_never_comes) {
    shell(WIRED "--at 5000s" PYTHON "wait_for_edge.py");
}
END_TEST

START_TEST(edges_also_come_in_real_time) {
    ck_assert_str_eq(shell(ON_3733 "--intb 17 --real-time" SCRIPT "monitor_intb.sh").out, "edge\n");
}
END_TEST

START_TEST(gpio_tools_find_the_device_and_the_owner_of_a_gpio) {
    const outcome_t outcome = shell(WIRED SCRIPT "gpio_tools.sh");
    assert_contains(outcome.out, "gpiochip0 [is31sim] (54 lines)\n");
    assert_contains(outcome.out, "gpiochip0 17\n");
    assert_contains(outcome.out, "\"gpioset\"  output");
    assert_contains(outcome.err, "Device or resource busy");
}
END_TEST

START_TEST(gpio_interface_version_2_matches_the_kernel) {
    const outcome_t outcome = shell(WIRED PROGRAM "gpio_lines");
    assert_contains(outcome.err, "LINEINFO_WATCH*not simulated");
}
END_TEST

START_TEST(blinka_gets_a_board_and_pins) {
    shell(WIRED PYTHON "blinka_pins.py");
    const outcome_t outcome = shell_exits(1, ON_3733 PYTHON "blinka_pins.py");
    assert_contains(outcome.err, "add --sdb*--intb");
}
END_TEST

START_TEST(bad_wiring_is_refused) {
    const char *cases[][2] = {{"--sdb PD4", "--sdb PD4:*GPIO number"},
                              {"--intb 512", "from 0 to 511"},
                              {"--sdb 4 --intb 4", "both name GPIO 4"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome =
            shell_exits(2, ON_3733 "%s --record t.trace -- touch ran", cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
    ck_assert_str_eq(shell("ls").out, "");
    assert_contains(shell_exits(1, ON_3733 "-- test -e /dev/gpiochip99").err, "add --sdb*--intb");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        example_handles_the_auto_breath_interrupt, sdb_is_low_until_it_is_set,
        gpiomon_sees_the_edge_at_its_time, at_option_ends_a_wait_for_an_edge_that_never_comes,
        edges_also_come_in_real_time, gpio_tools_find_the_device_and_the_owner_of_a_gpio,
        gpio_interface_version_2_matches_the_kernel, blinka_gets_a_board_and_pins,
        bad_wiring_is_refused);
}
