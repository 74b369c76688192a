// Tests the IS31FL3741A's currents and heat, and the layouts of the built-in boards that use it.
#include <math.h>
#include <stdio.h>

#include "tests/model/is31fl3741a_traces.h"

#define LEDS "chips/0/leds/"
#define AT_10K "--chip 3741a@0x30,rext=10k"

// Returns an LED's mean current by the datasheet's formulas 1 to 3, with an R_ISET of 10 kOhm and
// all nine rows scanned.
static double mean_ma(double gcc, double scaling, double pwm) {
    return 38.3 * gcc / 256 * scaling / 256 * pwm / 256 / 10.125;
}

static void assert_near(const cJSON *json, const char *path, double wanted) {
    ck_assert_double_eq_tol(number_at(json, path), wanted, wanted * 1e-4);
}

START_TEST(the_3741a_current_follows_formulas_1_to_3) {
    const cJSON *json = replay_json(CHIP PWM(0) SCALING(0xFF) RUN PG(0) "w5 0 255 181 255 255\n" //
                                    PG(2) "w3 2 0x7F 0\n",
                                    AT_10K);
    assert_near(json, LEDS "SW1-CS1/current_ma", mean_ma(255, 255, 255));
    ck_assert_double_eq_tol(number_at(json, LEDS "SW1-CS2/current_ma"), 2.65, 0.005);
    assert_near(json, LEDS "SW1-CS3/current_ma", mean_ma(255, 127, 255));
    ck_assert(!(number_at(json, LEDS "SW1-CS4/current_ma") > 0));

    json = replay_json(LIT "w2 1 0x40\nw2 0x36 0x0B\n", AT_10K);
    assert_near(json, LEDS "SW9-CS39/current_ma", mean_ma(64, 255, 255));
}
END_TEST

START_TEST(fewer_rows_are_brighter) {
    const cJSON *json = replay_json(LIT "w3 0 0x61 0x40\n", AT_10K);
    assert_near(json, LEDS "SW3-CS39/current_ma", 3 * mean_ma(64, 255, 255));
    ck_assert(!(number_at(json, LEDS "SW4-CS1/current_ma") > 0));
}
END_TEST

// A fully lit row draws 1.48 A. The supply must then cover 1.02 V for the SW switch, 0.35 V for the
// CS output and 3 V for the LED, so 4.4 V is enough and 4.3 V is not.
START_TEST(the_3741a_supply_headroom_and_heat_follow_its_table) {
    const double leds_ma = 351 * mean_ma(255, 255, 255);
    const double power_mw = (4 + leds_ma) * 4.4 - leds_ma * 3;
    const cJSON *json = replay_json(LIT, AT_10K ",vf=3,vcc=4.4");
    assert_near(json, "chips/0/supply_ma", 4 + leds_ma);
    ck_assert_double_eq_tol(number_at(json, "chips/0/power_mw"), power_mw, power_mw / 200);
    ck_assert_double_eq_tol(number_at(json, "chips/0/junction_c"), 25 + 0.0331 * power_mw, 0.5);

    json = replay_json(LIT, AT_10K ",vf=3,vcc=4.3");
    ck_assert_double_lt(number_at(json, "chips/0/supply_ma"), 0.99 * leds_ma);
    assert_near(replay_json(LIT "w2 0 0\n", ""), "chips/0/supply_ma", 0.001);
}
END_TEST

// Returns the index that the vendor's library uses for a pixel's first LED. Indices 0 to 179 are on
// the first PWM page, and the rest continue on the second.
static unsigned place_on_adafruit(unsigned x, unsigned y) {
    static const unsigned ROW[] = {8, 5, 4, 3, 2, 1, 0, 7, 6};
    const unsigned red = x % 2 == 1 || x == 12 ? 1 : 2;
    return (x < 10 ? 30 * ROW[y] + 3 * x : 270 + 9 * ROW[y] + 3 * (x - 10)) + red;
}

static unsigned place_on_framework(unsigned x, unsigned y) {
    unsigned row = x;
    unsigned column = y;
    if (x == 8) {
        const unsigned length = y < 10 ? 5 : 4;
        const unsigned step = (y < 10 ? y : y - 10) % length;
        row = y < 10 ? y / 5 : 2 + (y - 10) / 4;
        column = 34 + (step + 1) % length;
    }
    return column < 30 ? 30 * row + column : 270 + 9 * row + column - 30;
}

// Checks a board's layout with two pictures. In the first, each pixel's duty encodes its x. In the
// second, it encodes its y.
static void assert_layout(const char *options, int pixels, unsigned (*place)(unsigned, unsigned),
                          unsigned width) {
    for (unsigned axis = 0; axis < 2; axis++) {
        uint8_t duties[360] = {0};
        for (unsigned pixel = 0; pixel < (unsigned)pixels; pixel++) {
            duties[place(pixel % width, pixel / width)] =
                1 + (axis ? pixel / width : pixel % width);
        }
        char trace[4096] = SCALING(0x10) RUN;
        for (unsigned n = 0; n < 351; n++) {
            const size_t used = strlen(trace);
            snprintf(trace + used, sizeof trace - used, "%s %u",
                     n == 0     ? PG(0) "w181 0"
                     : n == 180 ? "\n" PG(1) "w172 0"
                                : "",
                     duties[n]);
        }
        const cJSON *list = json_at(replay_json(trace, options), "pixels");
        ck_assert_int_eq(cJSON_GetArraySize(list), pixels);
        for (const cJSON *pixel = list->child; pixel != NULL; pixel = pixel->next) {
            ck_assert_double_eq(number_at(pixel, "duties/0"),
                                1 + number_at(pixel, axis ? "y" : "x"));
        }
    }
}

START_TEST(its_boards_have_their_libraries_layouts) {
    assert_layout("--board adafruit-13x9", 13 * 9, place_on_adafruit, 13);
    assert_layout("--board framework-16-matrix", 9 * 34, place_on_framework, 9);
    holds("board adafruit-13x9\n" SCALING(1) RUN PG(
        1) "w7 60 1+\nw4 168 7+\n"
           "expect pixel 0,0 3 2 1\nexpect pixel 1,0 5 4 6\nexpect pixel 12,0 8 7 9\n");
}
END_TEST

START_TEST(each_part_has_a_second_name) {
    holds("chip is31fl3741 0x30\nchip ckled2001 0x74\nw1@0x30 0xFC r1\nexpect read 0x60\n"
          "w2@0x74 0xFD 3\nw1 0x11 r1\nexpect read 0x8A\n");
}
END_TEST

int main(void) {
    return RUN_TESTS(the_3741a_current_follows_formulas_1_to_3, fewer_rows_are_brighter,
                     the_3741a_supply_headroom_and_heat_follow_its_table,
                     its_boards_have_their_libraries_layouts, each_part_has_a_second_name);
}
