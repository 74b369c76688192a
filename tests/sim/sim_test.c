// Tests the sim as a whole: guessing chips, basic findings, the tick clock, supply current and
// heat, and running chips lazily.
#include <stdio.h>

#include "boards/boards.h"
#include "sim/sim.h"
#include "tests/support/replay.h"

static int count_of(const char *trace, const char *list) {
    return cJSON_GetArraySize(json_at(replay_json(trace, ""), list));
}

static const cJSON *all_lit_3731(double vcc, double rext_k, double vf) {
    char options[80];
    snprintf(options, sizeof options, "--chip 3731@0x74,vcc=%g,rext=%gk,vf=%g", vcc, rext_k, vf);
    return replay_json(FILL(0, 255) FUNCTIONS "w2 0x0A 1\n", options);
}

START_TEST(chips_are_guessed_from_paging_not_from_addresses) {
    const cJSON *json = replay_json(
        "w2@0x5F 0xFE 0xC5\nw2@0x75 0xFD 0x0B\nw2@0x52 0xFD 3\nw2 0 1\nw2 0xFD 0\nw2 0 1\n", "");
    ck_assert_str_eq(json_at(json, "chips/0/address")->valuestring, "0x52");
    ck_assert_str_eq(json_at(json, "chips/1/part")->valuestring, "is31fl3733");
    ck_assert_str_eq(json_at(json, "chips/2/part")->valuestring, "is31fl3731");
    ck_assert_int_eq(
        count_of("w2@0x50 0xFD 0\nw2 0xFE 0\nw3 0xFE 0xC5 1\nw1@0x76 0xFD r2\n", "chips"), 0);
}
END_TEST

START_TEST(options_replace_the_files_chips) {
    const cJSON *json = replay_json(LIT_3733, "--chip is31fl3736@0x50");
    ck_assert_int_eq(cJSON_GetArraySize(json_at(json, "chips/0/leds")), 96);
}
END_TEST

START_TEST(each_rule_reports_its_mistake_and_not_a_near_miss) {
    const char *cases[][3] = {
        {"page-locked", LIT_3733 "w2 0xFD 1\n", LIT_3733 PAGE(1)},
        {"reserved-page", LIT_3731 FRAME(8), LIT_3731 FRAME(7)},
        {"no-chip", LIT_3733 "w2@0x20 0xFE 0xC5\n", LIT_3733 "w2@0x20 0xFE 0xC4\n"},
        {"unreadable-register", LIT_3733 "w1 1 r1\n", LIT_3733 "w1 0x11 r1\n"},
        {"unreadable-register", LIT_3731 FRAME(0) "w1 1 r1\n", LIT_3731 "w1 1 r1\n"},
        {"unavailable-code", LIT_3733 "w2 6 0x12\n", LIT_3733 "w3 6 0x10 0x14\n"},
        {"test-mode", LIT_3733 "w3 0xE0 1 1\n", LIT_3733 "w3 0xE0 1 0\n"},
        {"unwritten-ram", "chip 3731 0x74\n" FUNCTIONS "w2 0x0A 1\n", "chip 3731 0x74\n" FUNCTIONS},
        {"unwise-value", "chip 3731 0x74 rext=17k\n" FUNCTIONS,
         "chip 3731 0x74 rext=18k\n" FUNCTIONS},
        {"unwise-value", "chip 3733 0x50 vcc=5.8\n" PAGE(1), "chip 3733 0x50 vcc=5.5\n" PAGE(1)},
        {"junction-heat", "chip 3733 0x50 led=red ambient=85\n" ALL_LIT,
         "chip 3733 0x50 ambient=85\n" ALL_LIT},
        {"supply-budget", "board makerdiary-m60\n" ALL_LIT "w2 1 9\n",
         "board makerdiary-m60\n" PAGE(3) "w3 0 1 200\n" PAGE(0) "w25 0 255=\n" PAGE(
             1) "w193 0 255=\n"},
        {"held-dark", LIT_3733 "w2 1 0\n", "chip 3733 0x50\n" PAGE(3) "w2 1 0\n"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq(json_at(replay_json(cases[i][1], ""), "findings/0/rule")->valuestring,
                         cases[i][0]);
        ck_assert_int_eq(count_of(cases[i][2], "findings"), 0);
    }
    const cJSON *json = replay_json("chip 3733 0x50\n\nw2@0x50 0xFD 1\nw2 0xFD 2\n", "");
    ck_assert_double_eq(number_at(json, "findings/0/line"), 3);
    ck_assert_double_eq(number_at(json, "findings/0/count"), 2);
}
END_TEST

START_TEST(clock_counts_the_same_ticks_however_time_is_split) {
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        tick_clock_t whole =
            clock_make(round % 2 ? 115000 : 880000, (int32_t)random_below(&seed, 1000000) - 500000);
        tick_clock_t parts = whole;
        const uint64_t first = random_below(&seed, UINT64_C(1) << (round % 60));
        const uint64_t ticks = clock_run(&parts, first);
        const uint64_t more = 1 + random_below(&seed, UINT64_C(1) << (round % 40));
        const uint64_t wait = clock_time_for(&parts, more);
        ck_assert_uint_eq(clock_run(&parts, wait - 1), more - 1);
        ck_assert_uint_eq(clock_run(&whole, first + wait), ticks + more);
    }
    tick_clock_t fast = clock_make(128000, 20000);
    ck_assert_uint_eq(clock_run(&fast, 1000000000), 2040000);
    ck_assert(clock_time_for(&fast, NEVER) == NEVER);
}
END_TEST

START_TEST(supply_and_heat_follow_the_datasheets_examples) {
    const double unrounded = 255.0 / 256 * 255 / 256;
    const cJSON *json = replay_json(ALL_LIT, "--chip 3733@0x50,vf=3.5,package=etqfp");
    ck_assert_double_eq_tol(number_at(json, "chips/0/supply_ma"), 632.5 * unrounded + 2, 0.1);
    ck_assert_double_eq_tol(number_at(json, "chips/0/power_mw"), 948.75 * unrounded + 10, 0.2);
    ck_assert_double_eq_tol(number_at(json, "chips/0/junction_c"),
                            25 + 39 * (0.94875 * unrounded + 0.01), 0.02);
    ck_assert_double_eq_tol(
        number_at(replay_json(ALL_LIT, "--chip 3736@0x50"), "chips/0/supply_ma"),
        316.25 * unrounded + 1.3, 0.1);
}
END_TEST

START_TEST(headroom_gives_the_verdicts_of_the_application_notes_table_1) {
    // Each row has VCC, R_EXT, the forward voltage, whether the LEDs get their full current, and
    // the power in mW. The power is 0 in the rows where it is not compared.
    const double rows[][5] = {{3.3, 20, 2.1, 1, 0},  {3.3, 20, 3.7, 0, 0},  {3.6, 20, 2.1, 1, 699},
                              {3.6, 20, 3.7, 0, 0},  {5, 20, 2.1, 1, 1350}, {5, 20, 3.7, 1, 606},
                              {5, 18, 2.2, 1, 1450}, {5, 18, 3.8, 1, 622},  {5, 15, 2.25, 1, 0},
                              {5, 15, 4, 1, 0},      {5, 14, 4.05, 0, 0},   {5, 13, 4.1, 0, 0},
                              {5, 12, 4.15, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const cJSON *json = all_lit_3731(rows[i][0], rows[i][1], rows[i][2]);
        const double full_ma = 680 / rows[i][1] * 255 / 256 * 256 / (9 * 301);
        ck_assert_int_eq(number_at(json, "chips/0/leds/C1-1/current_ma") > full_ma * 0.9999,
                         rows[i][3]);
        if (rows[i][4] > 0) {
            ck_assert_double_eq_tol(number_at(json, "chips/0/power_mw"), rows[i][4],
                                    rows[i][4] / 50);
        }
    }
}
END_TEST

// The sim runs a chip only when it has to. That must give exactly the same on-times as running the
// chip before every byte, even when a burst changes the picture in the middle of a scan.
START_TEST(lazy_chip_equals_one_that_is_always_up_to_date) {
    static board_t pair;
    static sim_t sims[2];
    problem_t problem;
    uint64_t seed = 11;
    ck_assert(board_add_chip(&pair, "3733@0x50,clock=+3%", &problem) &&
              board_add_chip(&pair, "3731@0x74", &problem));
    sim_init(&sims[0], &pair, (sim_options_t){0});
    sim_init(&sims[1], &pair, (sim_options_t){0});
    const uint8_t setup[][3] = {
        {0x50, 0xFE, 0xC5}, {0x50, 0xFD, 3}, {0x50, 0, 1}, {0x74, 0xFD, 11}, {0x74, 10, 1}};
    for (size_t round = 0; round < 4000; round++) {
        const uint8_t address = random_below(&seed, 2) ? 0x50 : 0x74;
        const uint8_t choices[][3] = {
            {address, 0xFE, 0xC5},
            {address, 0xFD, random_below(&seed, 2)},
            {address, random_below(&seed, 180), random_below(&seed, 256)}};
        const uint8_t *message =
            round < COUNT_OF(setup)
                ? setup[round]
                : choices[round < 11 ? (round + 1) % 2 : random_below(&seed, 3)];
        for (int i = 0; i < (message[1] < 0xB4 && round >= 11 ? 20 : 3); i++) {
            const event_t event = {.time_ns = sims[0].now_ns + random_below(&seed, 40000),
                                   .kind = i == 0 ? EVENT_ADDRESS : EVENT_WRITE,
                                   .byte.value = i == 0  ? message[0] << 1
                                                 : i < 3 ? message[i]
                                                         : message[2] * i};
            sim_advance_to(&sims[1], event.time_ns);
            sim_catch_up(&sims[1]);
            sim_apply(&sims[0], &event);
            sim_apply(&sims[1], &event);
        }
    }
    sim_catch_up(&sims[0]);
    for (size_t chip = 0; chip < 2; chip++) {
        ck_assert_uint_gt(scan_meter(&sims[0].devices[chip].chip.scan, 100).on_ticks, 0);
        ck_assert_mem_eq(sims[0].devices[chip].chip.scan.meters,
                         sims[1].devices[chip].chip.scan.meters, MAX_LEDS * sizeof(meter_t));
    }
}
END_TEST

int main(void) {
    return RUN_TESTS(lazy_chip_equals_one_that_is_always_up_to_date,
                     chips_are_guessed_from_paging_not_from_addresses,
                     options_replace_the_files_chips,
                     each_rule_reports_its_mistake_and_not_a_near_miss,
                     clock_counts_the_same_ticks_however_time_is_split,
                     supply_and_heat_follow_the_datasheets_examples,
                     headroom_gives_the_verdicts_of_the_application_notes_table_1);
}
