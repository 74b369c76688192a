// Tests the parsers of numbers and units. Each expected value is the text's own, worked out by
// hand.
#include <math.h>

#include "base/numbers.h"
#include "base/units.h"
#include "tests/support/suite.h"

#define REFUSED UINT64_MAX

static uint64_t duration(const char *text) {
    uint64_t ns;
    return parse_duration(text_of(text), &ns) ? ns : REFUSED;
}

START_TEST(a_duration_is_exact_to_the_nanosecond) {
    ck_assert_uint_eq(duration("1.5s"), 1500000000);
    ck_assert_uint_eq(duration("1,5 ms"), 1500000);
    ck_assert_uint_eq(duration("1e-3s"), 1000000);
    ck_assert_uint_eq(duration(".25us"), 250);
    ck_assert_uint_eq(duration("1.9ns"), 1);
    ck_assert_uint_eq(duration("3155759999.999999999s"), TIME_LIMIT_NS - 1);
    ck_assert_uint_eq(duration("0.10000000000000000000000009s"), 100000000);
}
END_TEST

START_TEST(a_doubtful_duration_is_refused) {
    static const char *const TEXTS[] = {"",     "s",     "5",           "1,500ms", "1.2.3s",
                                        "-1ms", "5 min", "3155760001s", "1e18s",   "1e-1ns"};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        ck_assert_msg(duration(TEXTS[i]) == REFUSED, "'%s' was accepted", TEXTS[i]);
    }
}
END_TEST

START_TEST(a_scaled_number_is_rounded_to_the_nearest) {
    int64_t value;
    ck_assert(parse_scaled(text_of("-1,2345675E-2"), 8, &value));
    ck_assert_int_eq(value, -1234568);
    ck_assert(parse_scaled(text_of("+7.49"), 0, &value));
    ck_assert_int_eq(value, 7);
    ck_assert(!parse_scaled(text_of("1e"), 0, &value));
    ck_assert(!parse_scaled(text_of("1e30"), 0, &value));
    ck_assert(!parse_scaled(text_of("."), 0, &value));
}
END_TEST

START_TEST(a_component_value_may_have_its_letter_for_a_point) {
    ck_assert_double_eq(parse_component_value("4k7", "ohm"), 4700);
    ck_assert_double_eq(parse_component_value("1.5Mohm", "ohm"), 1500000);
    ck_assert_double_eq(parse_component_value("-3.3v", "V"), -3.3);
    ck_assert(isnan(parse_component_value("k", "ohm")));
    ck_assert(isnan(parse_component_value("3.3A", "V")));
}
END_TEST

START_TEST(taking_a_number_leaves_the_rest_of_the_string) {
    const char *rest = "1.5e-3f";
    double value;
    ck_assert(take_decimal(&rest, &value));
    ck_assert_double_eq(value, 0.0015);
    ck_assert_str_eq(rest, "f");

    rest = "2.5%,";
    ck_assert(take_percentage(&rest, &value));
    ck_assert_double_eq(value, 0.025);
    ck_assert_str_eq(rest, ",");

    rest = "FFFFFFFFFFFFFFFF 10000000000000000";
    uint64_t number;
    ck_assert(take_digits(&rest, 16, &number) && take_prefix(&rest, " "));
    ck_assert_uint_eq(number, UINT64_MAX);
    ck_assert(!take_digits(&rest, 16, &number));
}
END_TEST

int main(void) {
    return RUN_TESTS(a_duration_is_exact_to_the_nanosecond, a_doubtful_duration_is_refused,
                     a_scaled_number_is_rounded_to_the_nearest,
                     a_component_value_may_have_its_letter_for_a_point,
                     taking_a_number_leaves_the_rest_of_the_string);
}
