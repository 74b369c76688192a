// What all running firmware shares: snapshots, the summary, and its files.
#include <unistd.h>

#include "tests/firmware/run_support.h"

#define SKETCH BUILD_DIR "/tests/firmware/breathe --chip 3733@0x50 "
#define SNAPSHOT "--snapshot a.snapshot "

START_TEST(a_program_is_held_against_its_snapshot_and_a_failed_one_updates_none) {
    write_file("good.sh", LIGHT_ONE "touch ran\n");
    write_file("other.sh", LIGHT_ONE "sleep 1; s 0 100\n");
    write_file("failing.sh", LIGHT_ONE "sleep 1; s 0 100; exit 7\n");
    shell_exits(2, ON_3733 SNAPSHOT "-- sh good.sh");
    ck_assert_int_ne(access("ran", F_OK), 0);
    shell(ON_3733 SNAPSHOT "--update -- sh good.sh");
    const outcome_t failed = shell_exits(7, ON_3733 SNAPSHOT "--update -- sh failing.sh");
    assert_contains(failed.err, "a.snapshot is not updated");
    shell(ON_3733 SNAPSHOT "-- sh good.sh");
    shell_exits(1, ON_3733 SNAPSHOT "-- true");
    const outcome_t other =
        shell_exits(1, ON_3733 SNAPSHOT "--report r.json -o d.png -- sh other.sh");
    assert_contains(other.err, "duty 200  against  duty 100");
    shell("grep -q '\"matches\":.false' r.json && identify d.png");
    shell_exits(2, ON_3733 SNAPSHOT "--record a.snapshot -- sh good.sh");
}
END_TEST

START_TEST(two_runs_match_on_a_busy_machine) {
#define BAR RUN "--board adafruit-16x9 --at 2s " SNAPSHOT
#define BAR_PROGRAM " -- /usr/bin/python3 " SOURCE_DIR "/examples/linux/progress_bar.py"
    shell(BAR "--update" BAR_PROGRAM);
    write_file("busy.sh",
               "for i in 1 2 3 4; do timeout 60 sh -c 'while :; do :; done' & loads=\"$loads $!\"; "
               "done\n" BAR "--tolerance time=1%,data=0%" BAR_PROGRAM
               "\nstatus=$?\nkill $loads\nexit $status\n");
    shell("sh busy.sh");
}
END_TEST

START_TEST(a_sketch_takes_the_same_options_and_the_same_snapshot) {
    shell_exits(2, SKETCH "--at 1s " SNAPSHOT);
    shell(SKETCH "--at 1e3ms " SNAPSHOT "--update --record t.trace");
    shell("IS31SIM_PROGRAM=none " SKETCH "--at 1s " SNAPSHOT);
    shell("is31sim replay t.trace --at 1s " SNAPSHOT "--tolerance time=1%%");
    const outcome_t outcome = shell_exits(1, SKETCH "--at 1s --intb none " SNAPSHOT "-o d.png");
    assert_contains(outcome.err, "this run has no more pictures after that of transfer");
    assert_contains(shell("identify d.png").out, "PNG");
    assert_contains(shell(SKETCH "--snapshoot x").err, "did you mean --snapshot?");
}
END_TEST

START_TEST(a_denied_note_fails_a_run) {
    write_file("set.sh",
               "i2cset -y 1 0x50 0xFE 0xC5; i2cset -y 1 0x50 0xFD 3; i2cset -y 1 0x50 0 1");
    shell("PATH=$PATH:/usr/sbin is31sim run --strict -- sh set.sh");
    shell_exits(1, "PATH=$PATH:/usr/sbin is31sim run --deny no-pictures -- sh set.sh");
}
END_TEST

START_TEST(a_run_with_no_terminal_ends_with_a_summary) {
    write_file("s.sh", LIGHT_ONE);
    assert_contains(shell(ON_3733 "--at 2s -- sh s.sh").err,
                    "is31sim: in 2 s, 7 transfers and 1 picture; 1 LED lit at the end; 0 errors "
                    "and 0 warnings\n");
    assert_contains(shell(SKETCH "--at 200ms").err, "16 LEDs lit at the end");
}
END_TEST

START_TEST(the_recording_outlives_a_closed_standard_error) {
    write_file("closed.py",
               "import os, subprocess, sys\nreader, writer = "
               "os.pipe()\nos.close(reader)\nsubprocess.run(sys.argv[1:], stderr=writer)\n");
    write_file("s.sh", "i2cset -y 1 0x50 0xFD 1\n");
    shell("PATH=$PATH:/usr/sbin python3 closed.py is31sim run --record a.trace "
          "--report a.json -- sh s.sh");
    shell("python3 closed.py is31sim run --record silent.trace -- true");
    shell("python3 closed.py " SKETCH "--at 1s --record b.trace --report b.json");
    shell("grep 0xFD a.trace && grep 0xFD b.trace && ls a.json b.json silent.trace");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        a_denied_note_fails_a_run,
        a_program_is_held_against_its_snapshot_and_a_failed_one_updates_none,
        two_runs_match_on_a_busy_machine, a_sketch_takes_the_same_options_and_the_same_snapshot,
        a_run_with_no_terminal_ends_with_a_summary, the_recording_outlives_a_closed_standard_error);
}
