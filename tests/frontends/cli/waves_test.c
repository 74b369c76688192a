// Tests the `waves` command, by reading its VCD files back with sigrok-cli and with small scripts.
#include <stdlib.h>

#include "tests/support/replay.h"

#define SCRIPTS SUITE_DIR "/scripts/"

// Returns the total time, in nanoseconds, for which a signal in t.vcd has the given level.
static long time_at(const char *name, char level) {
    const outcome_t outcome = shell(SCRIPTS "vcd_time_at_level.sh t.vcd %s %c", name, level);
    return strtol(outcome.out, NULL, 10);
}

static void write_waves(const char *trace, const char *span) {
    write_file("t.trace", trace);
    shell("is31sim waves t.trace -o t.vcd %s", span);
}

START_TEST(sigrok_decodes_the_same_transfers) {
    write_waves(PAGE(3) "w2 0 1\nw2 0xFE 0xC5\nw1 0xFE r2\nw0@0x51\n", "");
    shell("sigrok-cli -I vcd -i t.vcd -P i2c:scl=SCL:sda=SDA -A i2c=addr-data >decoded");
    ck_assert_str_eq(shell("sed -E 's/.*: //; /Write|Read|^ACK/d' decoded | xargs").out,
                     "Start 50 FE C5 Stop Start 50 FD 03 Stop Start 50 00 01 Stop Start 50 FE C5 "
                     "Stop Start 50 FE Start repeat 50 C5 00 NACK Stop Start 51 NACK Stop\n");
    shell("diff <(is31sim decode --raw t.vcd | head -n 5) <(is31sim decode --raw "
          "t.trace | head -n 5)");
}
END_TEST

START_TEST(pins_of_a_3733_show_the_scan_and_the_pull_resistors) {
    write_waves(LIT_3733 "w2 0x0F 7\n" PAGE(1) "w193 0 0=\nw2 0x12 100\n",
                "--from end+2ms --to end+18.32ms");
    ck_assert_int_eq(time_at("SW2", '0') / 10, 10 * 128000 / 10);
    ck_assert_int_eq(time_at("SW2", '1') / 10, 120 * 8000 / 10);
    ck_assert_int_eq(time_at("CS3", '1') / 10, 10 * 50000 / 10);
    ck_assert_int_eq(time_at("CS4", 'z'), 16320001);
    ck_assert_int_eq(time_at("PAGE0", '1'), 16320001);
}
END_TEST

START_TEST(a_3731_has_matrix_intb_and_frame_signals) {
    write_waves(LIT_3731 "w3 2 0x11 1\nat 1s\nw2 0 8\n", "--from 1s --to 1.03s");
    ck_assert_double_eq_tol(time_at("INTB", '0'), 7e6, 1e3);
    ck_assert_double_eq_tol(time_at("FRAME0", '1'), 19e6, 1e5);
    ck_assert_double_eq_tol(time_at("CB9", '0'), 30e6 * 115 / 1217, 115e3);
}
END_TEST

START_TEST(iicrst_is_there_on_the_parts_that_have_it) {
    write_waves(LIT_3733 "at 10ms\npin iicrst 1\nat 10.3ms\npin iicrst 0\n", "--to 11ms");
    ck_assert_int_eq(time_at("IICRST", '1'), 300000);
    ck_assert_int_eq(time_at("SYNC", 'z'), 11000001);
    write_waves(LIT_3731, "--from end --to end+1ms");
    shell_exits(1, "grep 'IICRST\\|SYNC' t.vcd");
}
END_TEST

// Returns the time, in nanoseconds, at which one chip's signal in t.vcd first has the given level.
static long first_time(const char *chip, const char *name, char level) {
    const outcome_t outcome = shell(SCRIPTS "vcd_first_time.sh t.vcd %s %s %c", chip, name, level);
    return strtol(outcome.out, NULL, 10);
}

#define PAIR "chip 3733 0x50\nchip 3733 0x51\n" PAGE(3) "w2@0x51 0xFE 0xC5\nw2 0xFD 3\n"

// The expected times allow for two delays. A write takes effect 70 us after it begins, and the
// levels of a tick are written at the end of that tick, 0.5 us later.
START_TEST(slave_keeps_the_phase_that_it_woke_with) {
    write_waves(PAIR "w2@0x51 0 0x81\nat 1.93ms\nw2@0x50 0 0x41\n", "--to 4ms");
    ck_assert_int_eq(first_time("0x50", "SW2", '0'), 2000500 + 136000);
    ck_assert_int_eq(first_time("0x51", "SW2", '0'), 2000500 + 136000);
    ck_assert_int_eq(first_time("0x51", "SYNC", '0'), 2000000);
    ck_assert_int_eq(first_time("0x51", "SYNC", '1'), 2000500);
    ck_assert_int_eq(time_at("SYNC", '1') / 1000, 1000);
    write_waves(PAIR "at 1.93ms\nw2@0x50 0 0x41\nat 2.43ms\nw2@0x51 0 0x81\n", "--to 4ms");
    ck_assert_int_eq(first_time("0x51", "SW2", '0') - first_time("0x50", "SW2", '0'), 500000);
}
END_TEST

START_TEST(span_that_would_fill_the_disk_is_refused) {
    write_file("t.trace", LIT_3733 "wait 86400s\n");
    const outcome_t outcome = shell_exits(2, "is31sim waves t.trace -o t.vcd");
    assert_contains(outcome.err, "GB*1 GB*--from*--to");
    ck_assert_str_eq(shell("ls").out, "t.trace\n");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        sigrok_decodes_the_same_transfers, pins_of_a_3733_show_the_scan_and_the_pull_resistors,
        a_3731_has_matrix_intb_and_frame_signals, iicrst_is_there_on_the_parts_that_have_it,
        slave_keeps_the_phase_that_it_woke_with, span_that_would_fill_the_disk_is_refused);
}
