// Ghosts, shorts, peaks and drift.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/replay.h"

#define LEDS "chips/0/leds/"

// An LED that is left out has none.
static double ghost_na(const cJSON *json, const char *path) {
    return fmax(number_at(json, path), 0) * 1e6;
}

START_TEST(ghosts_in_one_column_match_ngspice) {
    // Three rows of one CS line, the middle one driven: PUR, PDR, cs_pf, duty, red neighbours, and
    // ngspice's nA for the rows before and after.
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
    const outcome_t outcome =
        shell("python3 " SOURCE_DIR "/tests/sim/ghosts/compare.py is31sim >&2");
    assert_status(outcome, 0);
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
    // C1-1 joins CA1 and CA2, so C3-1 and C3-2 both lie between them and CA3.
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
    return RUN_TESTS(ghosts_in_one_column_match_ngspice, ghosts_in_whole_matrices_match_ngspice,
                     example_shows_ghosts_come_and_go, short_on_a_3731_shares_a_sources_current,
                     two_shorts_on_a_3733_join_their_columns,
                     peak_outlasts_the_picture_and_bounds_auto_breath, fast_clock_breathes_sooner);
}
