// Tests open/short detection with a fault at each LED in turn, on every family that has the
// feature.
#include "tests/model/access.h"
#include "tests/model/named_part.h"

static chip_t chip;

// Checks that, of the result registers from `first` to `last`, only bit `bit` of register `reg` is
// set.
static void check_results(uint8_t page, unsigned first, unsigned last, unsigned reg, unsigned bit) {
    select_page(&chip, page);
    for (unsigned other = first; other <= last; other++) {
        const unsigned value = get(&chip, other).value;
        if (value != (other == reg ? 1U << bit : 0)) {
            ck_abort_msg("register %02Xh reads %02Xh, but only bit %u of %02Xh should be set",
                         other, value, bit, reg);
        }
    }
}

static void switch_all_on(void) {
    for (uint8_t reg = 0x00; reg <= 0x17; reg++) {
        put(&chip, 0, reg, 0xFF);
    }
}

START_TEST(the_3733_finds_a_fault_at_each_led) {
    for (unsigned shorted = 0; shorted <= 1; shorted++) {
        for (unsigned led = 0; led < 192; led++) {
            power_on(&chip, "is31fl3733", 0);
            chip_set_fault(&chip, led, !shorted, shorted);
            switch_all_on();
            put(&chip, 3, 0xF0, 0x03);
            put(&chip, 3, 0x01, 0x01);
            put(&chip, 3, 0x00, 0x05);
            chip_advance(&chip, 2 * 12 * 272);
            check_results(0, 0x18, 0x47, (shorted ? 0x30 : 0x18) + led / 8, led % 8);
            ck_assert_uint_eq(get(&chip, 0xF1).value, shorted ? 0x02 : 0x01);
        }
    }
}
END_TEST

START_TEST(the_3741a_finds_a_fault_at_each_led) {
    for (unsigned shorted = 0; shorted <= 1; shorted++) {
        for (unsigned led = 0; led < 351; led++) {
            power_on(&chip, "is31fl3741a", 0);
            chip_set_fault(&chip, led, !shorted, shorted);
            put(&chip, 4, 0xF0, 0x03);
            put(&chip, 4, 0x01, 0x01);
            put(&chip, 4, 0x00, shorted ? 0x05 : 0x03);
            chip_advance(&chip, 2 * 9 * 288);
            check_results(4, 0x03, 0x2F, 0x03 + 5 * (led / 39) + led % 39 / 8, led % 39 % 8);
            ck_assert_uint_eq(get(&chip, 0xF1).value, shorted ? 0x02 : 0x01);
        }
    }
}
END_TEST

START_TEST(the_snled27351_finds_a_fault_at_each_led) {
    for (unsigned shorted = 0; shorted <= 1; shorted++) {
        for (unsigned led = 0; led < 192; led++) {
            power_on(&chip, "snled27351", 0);
            chip_set_fault(&chip, led, !shorted, shorted);
            switch_all_on();
            put(&chip, 3, 0x00, 0x01);
            put(&chip, 3, 0x17, 0xC0);
            put(&chip, 3, 0x18, 0x01);
            check_results(0, 0x18, 0x47, (shorted ? 0x30 : 0x18) + led / 8, led % 8);
        }
    }
}
END_TEST

START_TEST(the_snled27351_runs_a_test_once_and_only_for_a_duty_other_than_0) {
    power_on(&chip, "snled27351", 0);
    put(&chip, 3, 0x00, 0x01);
    put(&chip, 3, 0x17, 0x80);
    put(&chip, 3, 0x18, 0x00);
    ck_assert_uint_eq(get(&chip, 0x19).value, 0x00);
    put(&chip, 3, 0x18, 0x01);
    ck_assert_uint_eq(get(&chip, 0x19).value, 0x80);
    uint8_t enable = 0xFF;
    ck_assert(chip_peek(&chip, 3, 0x17, &enable) && enable == 0x00);
}
END_TEST

int main(void) {
    return RUN_TESTS(the_3733_finds_a_fault_at_each_led, the_3741a_finds_a_fault_at_each_led,
                     the_snled27351_finds_a_fault_at_each_led,
                     the_snled27351_runs_a_test_once_and_only_for_a_duty_other_than_0);
}
