// The header of each chip family in model/ names some constants that only the diagnosis and the
// guessing of chips use. A wrong value would not change how a chip behaves, so these tests compare
// each with its datasheet or driver.
#include "tests/model/access.h"

START_TEST(names_of_the_3731_have_its_datasheets_numbers) {
    ck_assert_int_eq(FN_RESERVED, 0x04);
    ck_assert_int_eq(FN_FRAME_STATE, 0x07);
    ck_assert_int_eq(AGC_FAST, 1 << 4);
}
END_TEST

START_TEST(names_of_the_3741a_have_its_datasheets_numbers) {
    ck_assert_int_eq(PG4_RESET, 0x3F);
    ck_assert_int_eq(PG_FIRST_PAGE_BYTES, 0xB3 + 1);
    ck_assert_int_eq(PG_SECOND_PAGE_BYTES, 0xAA + 1);
}
END_TEST

// We have no datasheet for the SNLED27351, so these values come from its drivers.
START_TEST(names_of_the_snled27351_have_its_drivers_numbers) {
    ck_assert_int_eq(SNLED_ID, 0x11);
    ck_assert_int_eq(SNLED_PULLS, 0x13);
    ck_assert_int_eq(SNLED_SOFTWARE_SLEEP, 0x1A);
    ck_assert_int_eq(SNLED_SLEEP, 1 << 1);
}
END_TEST

int main(void) {
    return RUN_TESTS(names_of_the_3731_have_its_datasheets_numbers,
                     names_of_the_3741a_have_its_datasheets_numbers,
                     names_of_the_snled27351_have_its_drivers_numbers);
}
