// Tests the SNLED27351's LED currents and supply current.
#include "tests/model/snled27351_traces.h"

#define LEDS "chips/0/leds/"

// Checks the mean current of an LED at duty 255, which is on for 255 of the 279 ticks of its slot.
static void assert_step(const cJSON *json, const char *path, double step, double rows) {
    const double wanted = 0.157 * step * 255 / 279 / rows;
    ck_assert_double_eq_tol(number_at(json, path), wanted, wanted * 1e-4);
}

START_TEST(the_snled27351_current_is_its_rows_step) {
    const cJSON *json = replay_json(LIT SELECT(4) "w4 0 255 1 0\n", "");
    assert_step(json, LEDS "CB1-CA16/current_ma", 255, 12);
    assert_step(json, LEDS "CB2-CA1/current_ma", 3, 12);
    ck_assert_ptr_null(json_at(json, LEDS "CB3-CA1"));
    assert_step(json, LEDS "CB12-CA1/current_ma", 0xCC, 12);

    // The part's headroom is unknown, so a low supply voltage does not reduce the current.
    json = replay_json(LIT "w2 0x14 3\n", "--chip snled27351@0x77,vcc=2.7");
    assert_step(json, LEDS "CB9-CA1/current_ma", 0xCC, 9);
    ck_assert_double_eq(number_at(replay_json(LIT "w2 0 0\n", ""), "chips/0/supply_ma"), 2.1);
}
END_TEST

int main(void) {
    return RUN_TESTS(the_snled27351_current_is_its_rows_step);
}
