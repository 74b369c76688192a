// Tests `is31sim run`: the simulated I2C device, simulated time, and the command's options. It uses
// Debian's I2C tools and Python modules.
#include <stdlib.h>

#include "tests/frontends/firmware/linux/run_support.h"

static double report_number(const char *path) {
    cJSON *report = cJSON_Parse(shell("cat r.json").out);
    const double number = number_at(report, path);
    cJSON_Delete(report);
    return number;
}

START_TEST(i2cdetect_finds_just_the_chips) {
    const outcome_t outcome =
        shell(ON_3733 "--chip 3731@0x74 -- i2cdetect -y 1 | cut -c5- | grep -o '[0-9a-f][0-9a-f]'");
    ck_assert_str_eq(outcome.out, "50\n74\n");
    assert_contains(shell(ON_3733 "--bus 7 i2cdetect -F 7").out,
                    "I2C Block Write                  yes");
    assert_contains(shell(ON_3733 "--bus 7 i2cdetect -l").out, "i2c-7\ti2c       \tis31sim");
}
END_TEST

START_TEST(processes_of_a_script_share_the_board) {
    const outcome_t outcome =
        shell_exits(7, RUN "--record t.trace --report r.json" SCRIPT "read_back_lock.sh");
    ck_assert_str_eq(outcome.out, "0xc5\n0xc5\n");
    assert_contains(outcome.err, "guessed is31fl3733@0x50");
    ck_assert(report_number("chips/0/leds/SW1-CS1/duty") == 200);
    ck_assert_double_eq_tol(report_number("time_ns"), 1000e9, 2e6);
    shell("echo 'expect led SW1-CS1 200' >>t.trace");
    shell("is31sim replay t.trace");
}
END_TEST

START_TEST(device_behaves_as_i2c_dev) {
    const outcome_t outcome =
        shell(RUN "--chip 3731@0x74 --power-on zero --record t.trace" PYTHON "i2c_dev.py");
    assert_contains(outcome.err, "ten-bit*not simulated");
    assert_contains(outcome.err, "SMBus block read");
    // The PEC byte, 7Eh, is the CRC-8 of E8h 24h 05h with the polynomial 07h.
    assert_contains(shell("is31sim decode --raw t.trace").out,
                    "S 74 W A 24 A 05 A 7E A P\nS 74 W A 30 A 02 A 07 A 08 A P\n");
}
END_TEST

START_TEST(eight_bit_address_is_explained) {
    const outcome_t outcome = shell_exits(1, ON_3733 PYTHON "eight_bit_address.py");
    assert_contains(outcome.err, "Invalid argument");
    assert_contains(outcome.err, "A0h*8-bit*50h");
    assert_lacks(outcome.err, "handle to libc");
}
END_TEST

START_TEST(calls_through_a_libc_handle_get_a_hint) {
    outcome_t outcome = shell(ON_3733 PYTHON "write_through_ctypes.py libc.so.6");
    ck_assert_str_eq(outcome.out, "-1\n");
    assert_contains(outcome.err, "handle to libc");
    assert_contains(outcome.err, "bypass the simulator");
    outcome = shell(ON_3733 PYTHON "write_through_ctypes.py");
    ck_assert_str_eq(outcome.out, "2\n");
    assert_lacks(outcome.err, "bypass the simulator");
}
END_TEST

START_TEST(every_file_call_is_a_transfer_or_an_error) {
    shell(RUN "--chip 3731@0x74 --power-on zero" PROGRAM "file_calls");
}
END_TEST

// The writes go to address 0, because a shell cannot make the ioctl that selects an address.
START_TEST(redirected_output_is_a_transfer) {
    shell("mkdir tmp");
    const outcome_t outcome = shell_exits(
        1, "TMPDIR=tmp " ON_3733 "--record t.trace -- bash " PROGRAMS "redirect_to_bus.sh");
    ck_assert_str_eq(outcome.out, "/dev/i2c-1\n");
    assert_contains(outcome.err, "No such device or address");
    ck_assert_str_eq(shell("is31sim decode --raw t.trace | cut -c-6").out, "S 00 W\nS 00 W\n");
    ck_assert_str_eq(shell("ls tmp").out, "");
}
END_TEST

START_TEST(process_that_is_killed_in_a_transfer_frees_the_bus) {
    const outcome_t outcome =
        shell(ON_3733 "--real-time --speed 100k" PYTHON "kill_during_transfer.py");
    ck_assert_str_eq(outcome.out, "c5\n");
}
END_TEST

START_TEST(timers_are_simulated) {
    shell(ON_3733 PROGRAM "timers");
    const outcome_t outcome = shell(ON_3733 SCRIPT "time_out_a_sleep.sh");
    ck_assert_str_eq(outcome.out, "124\n00:10:00\n");
}
END_TEST

START_TEST(every_call_that_takes_a_time_waits_in_simulated_or_real_time) {
    shell(ON_3733 PROGRAM "time_calls");
    shell(ON_3733 "--real-time" PROGRAM "time_calls real");
}
END_TEST

START_TEST(futexes_and_locks_time_out_in_simulated_time) {
    shell(ON_3733 PROGRAM "timed_waits");
}
END_TEST

START_TEST(at_option_stops_a_program_that_waits_for_its_timer) {
    const char *expected = "500\n1000\n1500\n";
    ck_assert_str_eq(shell(ON_3733 "--at 1700s" PYTHON "print_alarms.py pause").out, expected);
    ck_assert_str_eq(shell(ON_3733 "--at 1700s" PYTHON "print_alarms.py sleep").out, expected);
}
END_TEST

START_TEST(clocks_and_waits_are_simulated) {
    shell(ON_3733 PYTHON "clocks.py");
    const outcome_t outcome = shell(ON_3733 SCRIPT "parallel_sleeps.sh");
    ck_assert_str_eq(outcome.out, "a\nb\nc\nd\n2026-01-01T00:00:04\n");
    ck_assert_str_eq(shell(ON_3733 SCRIPT "sleeping_orphan.sh").out, "orphan\n");
}
END_TEST

START_TEST(example_is_the_same_every_run) {
    shell(RUN "--board adafruit-16x9 --strict --record a.trace" EXAMPLE "progress_bar.py");
    const outcome_t outcome =
        shell(RUN "--board adafruit-16x9 --strict --record b.trace" EXAMPLE "progress_bar.py");
    assert_contains(outcome.out, "done in 60.0 s");
    shell("cmp a.trace b.trace");
    assert_contains(shell("is31sim replay a.trace --at 30.02s").out, "72 LEDs lit");
}
END_TEST

START_TEST(at_option_stops_an_endless_program) {
    const outcome_t outcome = shell(ON_3733 "--at 2.5s --report r.json" SCRIPT "tick_for_ever.sh");
    ck_assert_str_eq(outcome.out, "tick\ntick\ntick\n");
    ck_assert(report_number("time_ns") == 2.5e9);
    shell(ON_3733 "--real-time --at 300ms -- sleep 1000");
}
END_TEST

START_TEST(sigint_reaches_the_program_and_the_recording_is_saved) {
    shell_exits(5, "PATH=$PATH:/usr/sbin bash " PROGRAMS "interrupt_when_ready.sh "
                   "is31sim run --real-time --record t.trace" SCRIPT "dim_on_interrupt.sh");
    shell("echo 'expect led SW1-CS1 9' >>t.trace");
    shell("is31sim replay t.trace");
}
END_TEST

START_TEST(strict_fails_on_findings) {
    shell(ON_3733 "-- i2cset -y 1 0x50 0xFD 1");
    outcome_t outcome =
        shell_exits(1, ON_3733 "--strict --record t.trace -- i2cset -y 1 0x50 0xFD 1");
    assert_contains(outcome.err, ": error: 0x50:*page 1*[page-locked]");
    const long line = strtol(outcome.err + strlen("t.trace:"), NULL, 10);
    assert_contains(shell("sed -n %ldp t.trace", line).out, "0xFD 0x01");
    shell(ON_3733 "--strict --disable page-locked -- i2cset -y 1 0x50 0xFD 1");
    outcome = shell_exits(1, ON_3733 "--strict -- sh -c 'i2cset -y 1 0x53 0 0; true'");
    assert_contains(outcome.err, "0x53:*acknowledged*[no-chip]");
}
END_TEST

START_TEST(bad_input_gets_a_plain_message) {
    const char *cases[][2] = {{"-- no-such-program", "cannot run no-such-program"},
                              {"", "usage:"},
                              {"--record no/folder -- touch ran", "cannot be written"},
                              {"--disable x -- touch ran", "no rule"},
                              {"--window -- touch ran", "no display"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome = shell_exits(
            2, "unset DISPLAY WAYLAND_DISPLAY; ASAN_OPTIONS=detect_leaks=0 " ON_3733 "%s",
            cases[i][0]);
        assert_contains(outcome.err, cases[i][1]);
    }
    ck_assert_str_eq(shell("ls").out, "");
    shell("cc -static " PROGRAMS "exit_with_3.c");
    const outcome_t outcome = shell_exits(3, ON_3733 "./a.out");
    assert_contains(outcome.err, "never opened /dev/i2c-1*not load");
    assert_contains(shell_exits(1, ON_3733 "-- test -e /dev/i2c-77").err, "add --bus 77");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        i2cdetect_finds_just_the_chips, processes_of_a_script_share_the_board,
        device_behaves_as_i2c_dev, every_file_call_is_a_transfer_or_an_error,
        eight_bit_address_is_explained, calls_through_a_libc_handle_get_a_hint,
        redirected_output_is_a_transfer, process_that_is_killed_in_a_transfer_frees_the_bus,
        timers_are_simulated, every_call_that_takes_a_time_waits_in_simulated_or_real_time,
        futexes_and_locks_time_out_in_simulated_time,
        at_option_stops_a_program_that_waits_for_its_timer, clocks_and_waits_are_simulated,
        example_is_the_same_every_run, at_option_stops_an_endless_program,
        sigint_reaches_the_program_and_the_recording_is_saved, strict_fails_on_findings,
        bad_input_gets_a_plain_message);
}
