// Tests the SNLED27351 against the behaviour that its two drivers describe.
#include "tests/model/access.h"
#include "tests/model/snled27351_traces.h"

static chip_t chip;

static void wake(void) {
    chip_init(&chip, PART_SNLED27351, 0x74, 1);
    put(&chip, 3, 0x00, 1);
}

START_TEST(pages_need_no_unlock_and_read_back) {
    holds(CHIP SELECT(1) "w4 0xBE 1+\nw1 0xBE r3\nexpect read 1 2 0\n" //
          SELECT(2) "w2 0 9\nw1 0 r1\nexpect read 0\n"                 //
          SELECT(4) "w2 0x0B 5\nw1 0x0A r3\nexpect read 0xCC 5 0\n"    //
          SELECT(0) "w3 0x17 6+\nw1 0x16 r3\nexpect read 0 6 0\nexpect dark\n");
    is_refused("chip snled27351 0x50\n", "", "0x74 to 0x77");
}
END_TEST

START_TEST(reading_11h_gives_8ah_and_resets_nothing) {
    holds(LIT "w2 0x11 0\nw1 0x11 r1\nexpect read 0x8A\nexpect led CB12-CA16 255\n");
}
END_TEST

START_TEST(an_led_needs_its_bit_its_duty_and_neither_shutdown) {
    holds(LIT SELECT(1) "w2 0x21 7\nexpect led CB3-CA2 7\n"                      //
          SELECT(0) "w2 5 0xFE\nexpect led CB3-CA9 0\nexpect led CB3-CA10 255\n" //
          SELECT(3) "w2 0 0\nexpect dark\nw2 0 1\nexpect led CB3-CA2 7\n"
                    "pin sdb 0\nexpect dark\npin sdb 1\nexpect led CB3-CA2 7\n");
}
END_TEST

START_TEST(scan_phase_sets_the_rows_of_a_418_us_scan) {
    for (unsigned code = 0; code < 16; code++) {
        wake();
        put(&chip, 3, 0x14, code);
        const unsigned rows = code < 12 ? 12 - code : 12;
        ck_assert_uint_eq((uint64_t)chip_rate(&chip)->t_scan_ns * scan_length(&chip.scan) / 256,
                          418500 / 12 * rows);
    }
    holds(LIT "w2 0x14 3\nexpect led CB9-CA16 255\nexpect led CB10-CA1 0\n");
}
END_TEST

START_TEST(each_row_has_its_own_current_step) {
    static const uint8_t STEPS[][2] = {{0, 0}, {1, 3}, {2, 3}, {3, 3}, {4, 4}, {255, 255}};
    wake();
    for (size_t row = 0; row < COUNT_OF(STEPS); row++) {
        put(&chip, 4, row, STEPS[row][0]);
    }
    uint8_t scaling[MAX_LEDS];
    ck_assert(chip_scaling(&chip, scaling));
    for (unsigned led = 0; led < 192; led++) {
        ck_assert_uint_eq(scaling[led], led / 16 < COUNT_OF(STEPS) ? STEPS[led / 16][1] : 0xCC);
        ck_assert_uint_eq(chip_led_bits(&chip, led, ROLE_SCALING).reg, led / 16);
    }
    const register_spec_t *block = chip_register(&chip, 4, 2);
    ck_assert(register_first_led(block, 2) == 32 && register_last_led(block, 2) == 47);
}
END_TEST

START_TEST(open_and_short_tests_fill_page_0_and_set_their_flags) {
    holds(LIT
          "fault open CB2-CA3\nfault open CB12-CA1\nfault short CB1-CA16\nw2 0x14 1\n"
          "w2 0x17 0x80\nw1 0x19 r1\nexpect read 0\nw2 0x18 1\nw1 0x18 r2\nexpect read 0 0x80\n"
          "expect reg 0 0x1A 0x04\nexpect reg 0 0x2E 0\nexpect reg 0 0x31 0\n"
          "w2 0x19 0\nw3 0x17 0x40 1\nw1 0x19 r1\nexpect read 0x40\nexpect reg 0 0x31 0x80\n"
          "expect intb 1\n" SELECT(0) "w2 1 0\n" SELECT(3) "w3 0x17 0x40 1\nexpect reg 0 0x31 0\n");
}
END_TEST

START_TEST(other_settings_are_stored_and_change_nothing) {
    holds(LIT "w2 0x13 0xAA\nw3 0x15 4 0xC0\nw2 0x1A 2\n"
              "w1 0x12 r5\nexpect read 0 0xAA 0 4 0xC0\nexpect led CB1-CA1 255\n");
}
END_TEST

int main(void) {
    return RUN_TESTS(pages_need_no_unlock_and_read_back, reading_11h_gives_8ah_and_resets_nothing,
                     an_led_needs_its_bit_its_duty_and_neither_shutdown,
                     scan_phase_sets_the_rows_of_a_418_us_scan, each_row_has_its_own_current_step,
                     open_and_short_tests_fill_page_0_and_set_their_flags,
                     other_settings_are_stored_and_change_nothing);
}
