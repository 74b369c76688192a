// Tests headroom, ghosts, sneak paths, parallel matrices, peak loads and clock error, by replaying
// traces.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"

#define LEDS "chips/0/leds/"

// Returns an LED's ghost current in nA. An LED that the report omits has none.
static double ghost_na(const cJSON *json, const char *path) {
    return fmax(number_at(json, path), 0) * 1e6;
}

START_TEST(ghosts_in_one_column_match_ngspice) {
    // The circuit is three LEDs in one column, of which the middle one is driven. Each entry has
    // PUR, PDR, cs_pf, the duty, whether the neighbours are red, and ngspice's ghost currents in nA
    // for the LEDs before and after the driven one.
    const double rows[][7] = {
        {0, 0, 100, 255, 0, 129.0, 146.4}, {0, 0, 100, 128, 0, 121.6, 127.5},
        {7, 0, 100, 255, 0, 29.2, 37.0},   {0, 7, 100, 255, 0, 91.0, 103.1},
        {7, 7, 100, 255, 0, 0, 0},         {0, 0, 1000, 255, 0, 1211.4, 1365.4},
        {7, 7, 1000, 255, 0, 505.3, 2.0},  {3, 3, 1000, 255, 0, 0, 0},
        {0, 0, 100, 255, 1, 232.7, 356.5}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const double *row = rows[i];
        char text[512];
        snprintf(text, sizeof text,
                 "{\"version\": 1, \"chips\": [{\"part\": \"3733\", \"address\": 80, \"cs_pf\": "
                 "%g, \"sw_pf\": %g}], \"pixels\": [{\"at\": [0, 1], \"led\": 16}, {\"at\": [1, "
                 "0], \"led\": 0, \"count\": [1, 2], \"led_step\": [0, 32], \"colour\": \"%s\"}]}",
                 row[2], 1.5 * row[2], row[4] > 0 ? "red" : "blue");
        write_file("b.json", text);
        snprintf(text, sizeof text, ALL_LIT "w3 0x0F %g %g\n" PAGE(1) "w193 0 0=\nw2 16 %g\n",
                 row[0], row[1], row[3]);
        const cJSON *json = replay_json(text, "--board b.json");
        ck_assert_double_eq_tol(ghost_na(json, LEDS "SW1-CS1/ghost_ma"), row[5],
                                fmax(10, 0.3 * row[5]));
        ck_assert_double_eq_tol(ghost_na(json, LEDS "SW3-CS1/ghost_ma"), row[6],
                                fmax(10, 0.3 * row[6]));
    }
}
END_TEST

START_TEST(ghosts_in_whole_matrices_match_ngspice) {

    shell("python3 " SUITE_DIR "/ghosts/compare.py is31sim >&2");
}
END_TEST

START_TEST(example_shows_ghosts_come_and_go) {
    const char *path = LEDS "SW6-CS7/ghost_ma";
    const char *trace = read_file(SOURCE_DIR "/traces/examples/ghosts.trace");
    ck_assert_double_eq_tol(ghost_na(replay_json(trace, "--at 1s"), path), 468, 0.3 * 468);
    ck_assert(ghost_na(replay_json(trace, ""), path) < 1);
    free((char *)trace);
}
END_TEST

START_TEST(short_on_a_3731_shares_a_sources_current) {
    // The short at C1-1 joins CA1 and CA2. That puts C3-1 and C3-2 in parallel, between those pins
    // and CA3.
    const double ma = 200.0 * 34 / (9 * 301);
    const cJSON *json = replay_json(LIT_3731 FRAME(0) "w145 0x24 0=\n"
                                                      "w2 0x44 200\n"
                                                      "w2 0x34 200\n"
                                                      "fault short C1-1\n"
                                                      "expect led C2-1 0\n",
                                    "");
    ck_assert_double_eq_tol(number_at(json, LEDS "C3-1/current_ma"), ma / 2, ma / 100);
    ck_assert_double_eq_tol(number_at(json, LEDS "C3-2/ghost_ma"), ma / 2, ma / 100);
}
END_TEST

START_TEST(two_shorts_on_a_3733_join_their_columns) {
    const cJSON *json = replay_json(LIT_3733 PAGE(1) "w193 0 0=\n"
                                                     "w2 0x40 255\n"
                                                     "w2 0x00 255\n"
                                                     "fault short SW1-CS1\n"
                                                     "fault short SW1-CS9\n"
                                                     "expect led SW1-CS1 0\n",
                                    "");
    ck_assert_double_eq_tol(number_at(json, LEDS "SW5-CS9/ghost_ma"), 3.268 / 2, 0.01);
}
END_TEST

// The mean current of a 3731's output at duty 255. It delivers 34 mA for 255 ticks of each scan,
// which is 9 slots of 301 ticks.
#define FULL_3731_MA (255.0 * 34 / (9 * 301))
#define BLANK_3731 FILL(0, 0) FUNCTIONS "w2 0x0A 1\n" FRAME(0)

static double total_of(const cJSON *json, const char *key) {
    double total = 0;
    for (const cJSON *led = json_at(json, "chips/0/leds")->child; led != NULL; led = led->next) {
        total += fmax(number_at(led, key), 0);
    }
    return total;
}

// C1-1 is missing, so the current that the chip drives between its two pins flows through the seven
// other pins instead. Each of those paths is two red LEDs in series, at 5 mA and 1.8 V per LED.
START_TEST(place_with_no_led_lights_others_unless_its_bit_is_off) {
    const char *chip = "--chip 3731@0x74,led=red";
    const cJSON *json = replay_json(BLANK_3731 "fault open C1-1\nw2 0x24 255\n", chip);
    ck_assert_double_eq_tol(number_at(json, LEDS "C1-2/ghost_ma"), FULL_3731_MA / 7, 0.005);
    ck_assert_double_eq_tol(number_at(json, LEDS "C3-2/ghost_ma"), FULL_3731_MA / 7, 0.005);
    ck_assert_double_eq_tol(number_at(json, "chips/0/supply_ma"), FULL_3731_MA + 2.17, 0.005);
    json = replay_json(BLANK_3731 "fault open C1-1\nw2 0x24 255\nw2 0 0xFE\n", chip);
    ck_assert_double_eq(total_of(json, "ghost_ma"), 0);
}
END_TEST

#define GREEN_AND_TWO_REDS(second_red)                                                             \
    "{\"version\": 1, \"chips\": [{\"part\": \"3731\", \"address\": 116}], \"pixels\": ["          \
    "{\"at\": [0, 0], \"led\": \"C5-6\", \"colour\": \"green\"},"                                  \
    "{\"at\": [1, 0], \"led\": \"C1-6\", \"colour\": \"red\"},"                                    \
    "{\"at\": [2, 0], \"led\": \"" second_red "\", \"colour\": \"red\"}]}"

// The green LED conducts from CA7 to CA5, and the red C1-6 from CA7 to CA1. A red LED at C5-1
// continues from CA1 to CA5, which completes a path around the green one. A red LED at C6-1 does
// not.
START_TEST(place_of_red_leds_among_others_matters) {
    const char *trace = BLANK_3731 "w2 0x69 255\n";
    write_file("b.json", GREEN_AND_TWO_REDS("C5-1"));
    const cJSON *json = replay_json(trace, "--board b.json");
    assert_contains(cJSON_GetStringValue(json_at(json, "chips/0/ghosts_not_given")), "in series");
    ck_assert_double_eq_tol(number_at(json, LEDS "C5-6/current_ma"), FULL_3731_MA, 1e-4);
    ck_assert_double_eq(total_of(json, "ghost_ma"), 0);
    write_file("b.json", GREEN_AND_TWO_REDS("C6-1"));
    json = replay_json(trace, "--board b.json");
    ck_assert_ptr_null(json_at(json, "chips/0/ghosts_not_given"));
    ck_assert_double_lt(total_of(json, "ghost_ma"), 1e-3);
}
END_TEST

// All the red LEDs of this board have their cathodes on CA8, CA9, CB8 or CB9, so no two of them are
// in series.
START_TEST(rgb_board_gets_every_colour_in_full) {
    const cJSON *json =
        replay_json(FILL(0, 255) FUNCTIONS "w2 0x0A 1\n", "--board pimoroni-keybow-2040");
    ck_assert_ptr_null(json_at(json, "chips/0/ghosts_not_given"));
    ck_assert_double_eq_tol(total_of(json, "current_ma"), 48 * FULL_3731_MA, 0.01);
}
END_TEST

START_TEST(parallel_matrices_feed_one_led_from_two_outputs) {
    const char *chip = "--chip 3731@0x74,parallel=true";
    const cJSON *json = replay_json(BLANK_3731 "w2 0x2C 255\nexpect led C1-1 255\n", chip);
    ck_assert_double_eq_tol(number_at(json, LEDS "C1-1/current_ma"), FULL_3731_MA, 1e-4);
    ck_assert_ptr_null(json_at(json, LEDS "C1-9"));
    json = replay_json(BLANK_3731 "w2 0x2C 51\nw2 0x24 204\nexpect led C1-1 204\n", chip);
    ck_assert_double_eq_tol(number_at(json, LEDS "C1-1/current_ma"), FULL_3731_MA, 1e-4);
    json = replay_json(BLANK_3731 "w2 0x2C 255\nw2 0x24 255\n", chip);
    ck_assert_double_eq_tol(number_at(json, LEDS "C1-1/current_ma"), 2 * FULL_3731_MA, 1e-4);
    replay_json(BLANK_3731 "w2 0x2C 255\nw2 0x24 255\nfault open C1-1\nexpect dark\n", chip);
    replay_json(BLANK_3731 "w2 0x2C 255\nw2 0x24 255\nfault open C1-9\nexpect dark\n", chip);
    // At 52.7 mA, the 4.3 V supply is divided into 3.95 V for the LED, 0.31 V for the outputs and
    // 0.04 V for the row switches.
    json = replay_json(BLANK_3731 "w2 0x2C 255\nw2 0x24 255\n",
                       "--chip 3731@0x74,parallel=true,vcc=4.3");
    ck_assert_double_eq_tol(number_at(json, LEDS "C1-1/current_ma"), FULL_3731_MA * 52.7 / 34,
                            0.03);
}
END_TEST

#define ONE_LED_3733 PAGE(0) "w25 0 255=\n" PAGE(1) "w2 0 255\n" PAGE(3) "w3 0 1 255\n"

static double share_at_gcc(int gcc, const char *keys) {
    char trace[512];
    char options[80];
    snprintf(trace, sizeof trace, ONE_LED_3733 "w2 1 %d\n", gcc);
    snprintf(options, sizeof options, "--chip 3733@0x50,%s", keys);
    return number_at(replay_json(trace, options), LEDS "SW1-CS1/current_ma") /
           (42.0 * gcc / 256 * 255 / 256 / 12.75);
}

START_TEST(vf_fixes_one_curve_at_the_full_current) {
    ck_assert_double_lt(share_at_gcc(0xFF, "vf=3.5,vcc=3.3"), 0.6);
    ck_assert_double_eq_tol(share_at_gcc(0x10, "vf=3.5,vcc=3.3"), 1, 1e-5);
}
END_TEST

// A blue LED needs 3.162 V at the 2.95 mA of GCC 12h. At the full 41.8 mA it needs 3.813 V, and the
// row switch drops another 19 mV.
START_TEST(source_needs_150_mv_at_full_current_and_under_100_mv_at_3_ma) {
    ck_assert_double_eq_tol(share_at_gcc(0x12, "vcc=3.262"), 1, 1e-5);
    ck_assert_double_lt(share_at_gcc(0x12, "vcc=3.18"), 0.95);
    ck_assert_double_eq_tol(share_at_gcc(0xFF, "vcc=3.99"), 1, 1e-5);
    ck_assert_double_lt(share_at_gcc(0xFF, "vcc=3.96"), 0.98);
}
END_TEST

START_TEST(short_pulses_leave_a_starved_row_once_they_end) {
    const char *path = LEDS "SW1-CS1/current_ma";
    const char *chip = "--chip 3733@0x50,vcc=3.9";
    const double alone_ma = number_at(replay_json(ONE_LED_3733, chip), path);
    const cJSON *json = replay_json(ONE_LED_3733 PAGE(1) "w16 1 1=\n", chip);
    ck_assert_double_lt(number_at(json, path), alone_ma);
    ck_assert_double_gt(number_at(json, path), alone_ma * 254 / 255);
}
END_TEST

START_TEST(gen_lights_red_ghosts_on_a_blank_picture_too) {
    const char *chip = "--chip 3731@0x74,led=red";
    const double blank_ma =
        total_of(replay_json(BLANK_3731 FUNCTIONS "w2 0xC2 0x10\n", chip), "ghost_ma");
    // ngspice finds 51 nA in each of the 144 LEDs.
    ck_assert_double_eq_tol(blank_ma, 144 * 51e-6, 144 * 5e-6);
    const cJSON *json = replay_json(BLANK_3731 "w2 0x24 1\n" FUNCTIONS "w2 0xC2 0x10\n", chip);
    ck_assert_double_eq_tol(total_of(json, "ghost_ma"), blank_ma, blank_ma / 20);
}
END_TEST

#define FULL_3733_MA (42.0 * 255 / 256 * 255 / 256 / 12.75)

START_TEST(peak_includes_a_slave_starting_a_short_and_the_middle_of_a_burst) {
    const cJSON *json = replay_json(
        "chip 3733 0x50\nchip 3733 0x51\n" PAGE(3) "w2 0 0x81\nw2 1 255\n" PAGE(
            0) "w25 0 255=\n" PAGE(1) "w193 0 255=\n"
                                      "w2@0x51 0xFE 0xC5\nw2 0xFD 3\nw2 0 0x41\nw2 0 0x40\n",
        "");
    ck_assert_double_eq_tol(number_at(json, "chips/0/peak/supply_ma"), 192 * FULL_3733_MA + 2,
                            0.01);
    json =
        replay_json(ONE_LED_3733 "fault short SW1-CS1\nfault clear SW1-CS1\n", "--chip 3733@0x50");
    ck_assert_double_eq_tol(number_at(json, "chips/0/peak/power_mw"), 5 * (FULL_3733_MA + 2), 0.01);
    json = replay_json(ONE_LED_3733 PAGE(1) "w4 0 0 0 255\nw4 0 255 0 0\n", "--chip 3733@0x50");
    ck_assert_double_eq_tol(number_at(json, "chips/0/peak/supply_ma"), 2 * FULL_3733_MA + 2, 0.01);
}
END_TEST

START_TEST(peak_outlasts_the_picture_and_bounds_auto_breath) {
    const double ma = 42.0 * 255 / 256 * 255 / 256 / 12.75;
    const cJSON *json = replay_json(LIT_3733 "w2 1 0\n", "");
    ck_assert_double_eq_tol(number_at(json, "chips/0/peak/supply_ma"), 192 * ma + 2, 0.01);
    ck_assert_double_eq(number_at(json, "chips/0/supply_ma"), 2);
    json = replay_json(PAGE(0) "w2 0 3\n" PAGE(2) "w4 0 1=\n" PAGE(3) "w3 0 3 255\n", "");
    ck_assert_double_eq_tol(number_at(json, "chips/0/peak/supply_ma"), 2 * ma + 2, 0.01);
    json = replay_json(LIT_3731 "w2 2 3\nw2 0 8\n", "");
    ck_assert_double_eq_tol(number_at(json, "chips/0/peak/supply_ma"),
                            144 * 30.0 * 34 / (9 * 301) + 2.17, 0.01);
}
END_TEST

START_TEST(fast_clock_breathes_sooner) {
    const cJSON *json = replay_json(
        "chip 3733 0x50 clock=+2%\n" PAGE(3) "w2 0xF0 4\nw2 5 100\nw2 0 3\nw2 0x0E 0\nwait 60s\n",
        "");
    ck_assert_double_eq_tol(number_at(json, "events/0/time_ns"), 200 * 128 * 1632e3 / 1.02, 1e6);
}
END_TEST

int main(void) {
    return RUN_TESTS(
        ghosts_in_one_column_match_ngspice, ghosts_in_whole_matrices_match_ngspice,
        example_shows_ghosts_come_and_go, short_on_a_3731_shares_a_sources_current,
        two_shorts_on_a_3733_join_their_columns, peak_outlasts_the_picture_and_bounds_auto_breath,
        fast_clock_breathes_sooner, place_with_no_led_lights_others_unless_its_bit_is_off,
        place_of_red_leds_among_others_matters, rgb_board_gets_every_colour_in_full,
        parallel_matrices_feed_one_led_from_two_outputs, vf_fixes_one_curve_at_the_full_current,
        source_needs_150_mv_at_full_current_and_under_100_mv_at_3_ma,
        short_pulses_leave_a_starved_row_once_they_end,
        gen_lights_red_ghosts_on_a_blank_picture_too,
        peak_includes_a_slave_starting_a_short_and_the_middle_of_a_burst);
}
