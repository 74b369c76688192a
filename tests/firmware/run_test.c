// `is31sim run`, with Debian's I2C tools and Python modules.
#include <stdlib.h>

#include "tests/firmware/run_support.h"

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
    write_file("s.sh", LIGHT_ONE "s 0xFE 0xC5; i2cget -y 1 0x50 0xFE; i2ctransfer -y 1 w1@0x50 "
                                 "0xFE r1\nsleep 1000; exit 7\n");
    const outcome_t outcome = shell_exits(7, RUN "--record t.trace --report r.json -- sh s.sh");
    ck_assert_str_eq(outcome.out, "0xc5\n0xc5\n");
    assert_contains(outcome.err, "guessed is31fl3733@0x50");
    ck_assert(report_number("chips/0/leds/SW1-CS1/duty") == 200);
    ck_assert_double_eq_tol(report_number("time_ns"), 1000e9, 2e6);
    shell("echo 'expect led SW1-CS1 200' >>t.trace; is31sim replay t.trace");
}
END_TEST

START_TEST(device_behaves_as_i2c_dev) {
    const outcome_t outcome =
        shell(RUN "--chip 3731@0x74 --power-on zero --record t.trace" PYTHON "i2c_dev.py");
    assert_contains(outcome.err, "a ten-bit address is not simulated");
    assert_contains(outcome.err, "an SMBus block read");
    // 7Eh is the CRC-8 of E8h 24h 05h, with the polynomial 07h.
    assert_contains(shell("is31sim decode --raw t.trace").out,
                    "S 74 W A 24 A 05 A 7E A P\nS 74 W A 30 A 02 A 07 A 08 A P\n");
}
END_TEST

START_TEST(eight_bit_address_is_explained) {
    write_file("a.py", "import fcntl, os\n"
                       "fcntl.ioctl(os.open('/dev/i2c-1', os.O_RDWR), 0x0703, 0xA0)\n");
    const outcome_t outcome = shell_exits(1, ON_3733 "-- /usr/bin/python3 a.py");
    assert_contains(outcome.err, "Invalid argument");
    assert_contains(outcome.err, "address A0h, which is the 8-bit form of 50h");
    ck_assert_ptr_null(strstr(outcome.err, "handle of libc"));
}
END_TEST

// 703h is I2C_SLAVE.
START_TEST(calls_through_a_handle_of_libc_are_said_to_be_missed) {
    write_file("c.py", "import ctypes, os, sys\n"
                       "libc = ctypes.CDLL(sys.argv[1] or None)\n"
                       "bus = os.open('/dev/i2c-1', os.O_RDWR)\n"
                       "libc.ioctl(bus, 0x703, 0x50)\n"
                       "print(libc.write(bus, b'\\xFE\\xC5', 2))\n");
    outcome_t outcome = shell(ON_3733 "-- /usr/bin/python3 c.py libc.so.6");
    ck_assert_str_eq(outcome.out, "-1\n");
    assert_contains(outcome.err, "miss the simulator");
    outcome = shell(ON_3733 "-- /usr/bin/python3 c.py ''");
    ck_assert_str_eq(outcome.out, "2\n");
    ck_assert_ptr_null(strstr(outcome.err, "miss the simulator"));
}
END_TEST

START_TEST(every_file_call_is_a_transfer_or_an_error) {
    shell(RUN "--chip 3731@0x74 --power-on zero" PROGRAM "file_calls");
}
END_TEST

// Address 0 stands, as a shell cannot call ioctl.
START_TEST(redirected_output_is_a_transfer) {
    const outcome_t outcome = shell_exits(1, "mkdir tmp; TMPDIR=tmp " ON_3733
                                             "--record t.trace -- bash -c 'ls /dev/i2c-[1]; echo "
                                             "a >/dev/i2c-1; env echo b >/dev/i2c-1'");
    ck_assert_str_eq(outcome.out, "/dev/i2c-1\n");
    assert_contains(outcome.err, "No such device or address");
    ck_assert_str_eq(shell("is31sim decode --raw t.trace | cut -c-6; ls tmp").out,
                     "S 00 W\nS 00 W\n");
}
END_TEST

// In real time the child's transfer lasts 0.7 s, and its parent leaves it a zombie.
START_TEST(process_that_is_killed_in_a_transfer_frees_the_bus) {
    write_file("p.py", "import fcntl, os, time\n"
                       "bus = os.open('/dev/i2c-1', os.O_RDWR)\n"
                       "fcntl.ioctl(bus, 0x703, 0x50)\n"
                       "child = os.fork()\n"
                       "while child == 0: os.write(bus, bytes(8000))\n"
                       "time.sleep(0.2)\n"
                       "os.kill(child, 9)\n"
                       "os.write(bus, b'\\xFE\\xC5')\n"
                       "os.write(bus, b'\\xFE')\n"
                       "print(os.read(bus, 1).hex())\n");
    const outcome_t outcome = shell(ON_3733 "--real-time --speed 100k -- /usr/bin/python3 p.py");
    ck_assert_str_eq(outcome.out, "c5\n");
}
END_TEST

START_TEST(timers_are_simulated) {
    shell(ON_3733 PROGRAM "timers");
    const outcome_t outcome =
        shell(ON_3733 "-- sh -c 'timeout 600 sleep 9000; echo $?; date -u +%%T'");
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

START_TEST(at_stops_a_program_that_waits_for_its_timer) {
    write_file("p.py", "import signal, sys, time\n"
                       "signal.signal(signal.SIGALRM, lambda *_: print(round(time.monotonic())))\n"
                       "signal.setitimer(signal.ITIMER_REAL, 500, 500)\n"
                       "while True: time.sleep(3000) if sys.argv[1:] else signal.pause()\n");
    const outcome_t outcome = shell("for how in '' sleep; do " ON_3733
                                    "--at 1700s -- /usr/bin/python3 p.py $how || exit; done");
    ck_assert_str_eq(outcome.out, "500\n1000\n1500\n500\n1000\n1500\n");
}
END_TEST

START_TEST(clocks_and_waits_are_simulated) {
    shell(ON_3733 PYTHON "clocks.py");
    const outcome_t outcome =
        shell(ON_3733 "-- sh -c '(sleep 3; echo c) & (sleep 1; echo a; sleep 3; echo d) & sleep 2; "
                      "echo b; wait; date -u +%%FT%%T'");
    ck_assert_str_eq(outcome.out, "a\nb\nc\nd\n2026-01-01T00:00:04\n");
    ck_assert_str_eq(shell(ON_3733 "-- sh -c '( (sleep 1; echo orphan) & ); exec sleep 2'").out,
                     "orphan\n");
}
END_TEST

START_TEST(example_is_the_same_every_run) {
    const outcome_t outcome =
        shell("for name in a b; do " RUN
              "--board adafruit-16x9 --strict --record $name.trace -- /usr/bin/python3 " SOURCE_DIR
              "/examples/linux/progress_bar.py || exit; done\ncmp a.trace b.trace && is31sim "
              "replay a.trace --at 30.02s");
    assert_contains(outcome.out, "done in 60.0 s");
    assert_contains(outcome.out, "72 lit");
}
END_TEST

START_TEST(at_stops_an_endless_program) {
    write_file("s.sh", LIGHT_ONE "while true; do echo tick; sleep 1; done\n");
    const outcome_t outcome = shell(ON_3733 "--at 2.5s --report r.json -- sh s.sh");
    ck_assert_str_eq(outcome.out, "tick\ntick\ntick\n");
    ck_assert(report_number("time_ns") == 2.5e9);
    shell(ON_3733 "--real-time --at 300ms -- sleep 1000");
}
END_TEST

START_TEST(interrupt_ends_both_and_keeps_the_recording) {
    write_file("s.sh",
               LIGHT_ONE "trap 's 0 9; exit 5' INT; touch ready; while true; do sleep 1; done\n");
    shell_exits(5,
                "set -m; PATH=$PATH:/usr/sbin is31sim run --real-time --record t.trace -- sh s.sh "
                "&\nuntil [ -f ready ]; do sleep 0.05; done; kill -INT $!; wait $!");
    shell("echo 'expect led SW1-CS1 9' >>t.trace; is31sim replay t.trace");
}
END_TEST

START_TEST(strict_fails_on_findings) {
    shell(ON_3733 "-- i2cset -y 1 0x50 0xFD 1");
    outcome_t outcome =
        shell_exits(1, ON_3733 "--strict --record t.trace -- i2cset -y 1 0x50 0xFD 1");
    assert_contains(outcome.err, ": error: 0x50: the change to page 1 was ignored");
    const long line = strtol(outcome.err + strlen("t.trace:"), NULL, 10);
    assert_contains(shell("sed -n %ldp t.trace", line).out, "0xFD 0x01");
    shell(ON_3733 "--strict --disable page-locked -- i2cset -y 1 0x50 0xFD 1");
    outcome = shell_exits(1, ON_3733 "--strict -- sh -c 'i2cset -y 1 0x53 0 0; true'");
    assert_contains(outcome.err, "0x53: nothing answers at this address");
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
    const outcome_t outcome = shell_exits(
        3, "echo 'int main(void) { return 3; }' | cc -static -x c - && " ON_3733 "./a.out");
    assert_contains(outcome.err, "never opened /dev/i2c-1: it took no preloaded library");
    assert_contains(shell(ON_3733 "-- test -e /dev/i2c-77").err, "give --bus 77");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        i2cdetect_finds_just_the_chips, processes_of_a_script_share_the_board,
        device_behaves_as_i2c_dev, every_file_call_is_a_transfer_or_an_error,
        eight_bit_address_is_explained, calls_through_a_handle_of_libc_are_said_to_be_missed,
        redirected_output_is_a_transfer, process_that_is_killed_in_a_transfer_frees_the_bus,
        timers_are_simulated, every_call_that_takes_a_time_waits_in_simulated_or_real_time,
        futexes_and_locks_time_out_in_simulated_time, at_stops_a_program_that_waits_for_its_timer,
        clocks_and_waits_are_simulated, example_is_the_same_every_run, at_stops_an_endless_program,
        interrupt_ends_both_and_keeps_the_recording, strict_fails_on_findings,
        bad_input_gets_a_plain_message);
}
