// Scripts of i2c-tools commands are read only as far as their traffic is certain.
#include "tests/support/replay.h"

#define UNLOCK "S 50 W A FE A C5 A P\n"

static outcome_t decode(const char *text) {
    write_file("t.sh", text);
    return shell("is31sim decode --raw t.sh");
}

START_TEST(scripts_are_read_and_never_run) {
    const outcome_t outcome = decode("#!/bin/sh\n"
                                     "touch ran; CHIP=\"0x74\"\n"
                                     "sudo i2cset -y 1 $CHIP 0xFD 0x0B && sleep 0.5\n"
                                     "/usr/sbin/i2cset -y 1 ${CHIP} 0 0x0102 w\n"
                                     "i2cset -y 1 0x20 1 2 3 s\n"
                                     "i2cset -y 1 0x5A 0x06 0x3A26 wp\n"
                                     "i2cget -y 1 0x74 0x00 w >/dev/null\n"
                                     "i2ctransfer -y 1 w3@0x20 7+\n");
    // CBh is the CRC-8 of B4h 06h 26h 3Ah.
    ck_assert_str_eq(
        outcome.out,
        "S 74 W A FD A 0B A P\nS 74 W A 00 A 02 A 01 A P\nS 20 W A 01 A 02 A 02 A 03 A P\nS 5A W A "
        "06 A 26 A 3A A CB A P\nS 74 W A 00 A Sr 74 R A 02 A 01 N P\nS 20 W A 07 A 08 A 09 A P\n");
    ck_assert_int_ne(shell("test -e ran").status, 0);
}
END_TEST

START_TEST(each_way_to_write_a_command_gives_it_once) {
    const char *scripts[] = {"i2cset -y 1 0x50 0xFE 0xC5 2>/dev/null",
                             "i2cset -y 1 0x50 0xFE 0xC5 >log 2>&1 # i2cget 1 2",
                             "echo y | i2cset 1 0x50 0xFE 0xC5",
                             "echo \"step #2; $1\"; i2cset -y 1 0x50 0xFE 0xC5",
                             "echo 'i2cset -y 1 0x50 0 0'\ni2cset -y 1 0x50 0xFE 0xC5",
                             "root@pi:~# i2cset -y 1 0x50 0xFE 0xC5\n0x00\n",
                             "pi@raspberrypi:~ $ sudo i2cset -y 1 0x50 0xFE 0xC5",
                             "set -e\nexport SET=\"i2cset -y 1\" A=0x50\n$SET \"$A\" 0xFE 0xC5",
                             "i2ctransfer -y 1 \\\n  w2@0x50 0xFE \\\n  0xC5",
                             "i2cset -y 1 0x50 0xFE 0xC5; exit 0\ni2cset -y 1 0x50 0 0"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        const outcome_t outcome = decode(scripts[i]);
        ck_assert_msg(strcmp(outcome.out, UNLOCK) == 0 && outcome.err[0] == '\0', "%s\n%s",
                      scripts[i], outcome.err);
    }
    ck_assert_str_eq(decode("i2cset -y 1 0x50 0xFE 2>/dev/null").out, "S 50 W A FE A P\n");
    ck_assert_double_eq(
        number_at(replay_json("usleep 1500\ni2cset -y 1 0x50 0 0\n", ""), "time_ns"),
        1500000 + 29 * 2500);
    assert_contains(decode("$ i2cset -y 1 0x50 0 0\nError: Write failed\n").err, "t.sh:2: warning");
}
END_TEST

START_TEST(all_else_is_left_to_a_real_shell) {
    const char *cases[][2] = {
        {"for r in 1 2; do i2cset -y 1 0x74 $r 0; done", "a loop"},
        {"test -e f && i2cset -y 1 0x50 0 1 || i2cset -y 1 0x50 0 2", "a branch"},
        {"i2cset -y 1 0x50 0 1 || i2cset -y 1 0x50 0 2", "a branch"},
        {"cd x && i2cset -y 1 0x50 0 1", "'cd'"},
        {"i2cset -y 1 0x74 $1 0", "set outside"},
        {"V=$(i2cget -y 1 0x50 0)", "a substitution"},
        {"A=1\ni2cset -y 1 0x50 0 ${A:-2}", "a substitution"},
        {"w() { i2cset -y 1 0x50 0 0; }", "a function"},
        {"i2cset -y 1 0x50 0 0 &", "background"},
        {"i2cget -y 1 0x50 0 | cat", "a pipe"},
        {"./setup.sh\ni2cset -y 1 0x50 0 0", "'./setup.sh'"},
        {"echo 1 >/sys/class/gpio/gpio4/value\ni2cset -y 1 0x50 0 0", "a write to a device"},
        {"i2cset -y 1 0x50 0 0\ni2cset -y 2 0x50 0 0", "2:11: expected bus 1"},
        {"i2cset -y -m 1 1 0x50 0 0", "no flags but"},
        {"i2cset -y 1 0x50 FE C5", "expected a register"},
        {"i2cset -y 1 0x50 0 0 b 7", "the end of the command"},
        {"#!/bin/sh\ni2cset -y 1 0x50 0 0\nexpect dark", "'expect'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = decode(cases[i][0]);
        assert_status(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
        assert_contains(outcome.err, "is31sim run -- sh t.sh");
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(scripts_are_read_and_never_run, each_way_to_write_a_command_gives_it_once,
                     all_else_is_left_to_a_real_shell);
}
