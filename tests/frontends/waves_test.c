// `waves`, read back by sigrok-cli and by awk.
#include <stdlib.h>

#include "tests/support/replay.h"

// The nanoseconds for which a signal of t.vcd has a level.
static long time_at(const char *name, char level) {
    const outcome_t outcome =
        shell("awk '$5 == \"%s\" { id = $4 } /^#/ { now = substr($0, 2); if (on) sum += now - "
              "then; then = now } "
              "substr($0, 2) == id { on = /^%c/ } END { print sum + 0 }' t.vcd",
              name, level);
    return strtol(outcome.out, NULL, 10);
}

static void write_waves(const char *trace, const char *span) {
    write_file("t.trace", trace);
    const outcome_t outcome = shell("is31sim waves t.trace -o t.vcd %s", span);
    assert_status(outcome, 0);
}

START_TEST(sigrok_decodes_the_same_transfers) {
    write_waves(PAGE(3) "w2 0 1\nw2 0xFE 0xC5\nw1 0xFE r2\nw0@0x51\n", "");
    ck_assert_str_eq(shell("sigrok-cli -I vcd -i t.vcd -P i2c:scl=SCL:sda=SDA -A i2c=addr-data | "
                           "sed -E 's/.*: //; /Write|Read|^ACK/d' | xargs")
                         .out,
                     "Start 50 FE C5 Stop Start 50 FD 03 Stop Start 50 00 01 Stop Start 50 FE C5 "
                     "Stop Start 50 FE Start repeat 50 C5 00 NACK Stop Start 51 NACK Stop\n");
    ck_assert_int_eq(shell("diff <(is31sim decode --raw t.vcd | head -n 5) <(is31sim decode --raw "
                           "t.trace | head -n 5)")
                         .status,
                     0);
}
END_TEST

START_TEST(paged_pins_carry_the_scan_and_the_pulls) {
    write_waves(LIT_3733 "w2 0x0F 7\n" PAGE(1) "w193 0 0=\nw2 0x12 100\n",
                "--from end+2ms --to end+18.32ms");
    ck_assert_int_eq(time_at("SW2", '0') / 10, 10 * 128000 / 10);
    ck_assert_int_eq(time_at("SW2", '1') / 10, 120 * 8000 / 10);
    ck_assert_int_eq(time_at("CS3", '1') / 10, 10 * 50000 / 10);
    ck_assert_int_eq(time_at("CS4", 'z'), 16320001);
    ck_assert_int_eq(time_at("PAGE0", '1'), 16320001);
}
END_TEST

START_TEST(charlieplexed_pins_intb_and_frame_are_there) {
    write_waves(LIT_3731 "w3 2 0x11 1\nat 1s\nw2 0 8\n", "--from 1s --to 1.03s");
    ck_assert_double_eq_tol(time_at("INTB", '0'), 7e6, 1e3);
    ck_assert_double_eq_tol(time_at("FRAME0", '1'), 19e6, 1e5);
    ck_assert_double_eq_tol(time_at("CB9", '0'), 30e6 * 115 / 1217, 115e3);
}
END_TEST

START_TEST(span_that_would_fill_the_disk_is_refused) {
    write_file("t.trace", LIT_3733 "wait 86400s\n");
    const outcome_t outcome = shell("is31sim waves t.trace -o t.vcd; echo $?; ls");
    ck_assert_str_eq(outcome.out, "2\nt.trace\n");
    assert_contains(outcome.err,
                    "GB, over the limit of 1 GB; narrow the span with --from and --to");
}
END_TEST

int main(void) {
    return RUN_TESTS(sigrok_decodes_the_same_transfers, paged_pins_carry_the_scan_and_the_pulls,
                     charlieplexed_pins_intb_and_frame_are_there,
                     span_that_would_fill_the_disk_is_refused);
}
