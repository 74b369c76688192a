// Tests auto breath, interrupts, open/short detection and SYNC on the 3733 family, by replaying
// traces.
#include <stdio.h>

#include "tests/support/replay.h"

#define UNIT_NS (128 * 1632e3)

// SW1-CS1, SW1-CS2 and SW1-CS3 follow ABM-1, ABM-2 and ABM-3. Every PWM register holds 9.
#define BREATHING ALL_LIT PAGE(1) "w193 0 9=\n" PAGE(2) "w4 0 1+\n" PAGE(3) "w2 0xF0 4\n"
#define BREATHING_3733 "chip 3733 0x50\n" BREATHING

// Starts the breaths at exactly 1 s. The write to 0Eh takes effect 70 us after its START.
#define START "w2 0 3\nat 999.93ms\nw2 0x0E 0\n"

#define DETECTING LIT_3733 "fault open SW2-CS3\nfault short SW12-CS16\nw2 1 1\n"

// Returns how long ABM-1 runs with these register values, measured until INTB falls.
static double breath_length_ns(const char *part, int config, int t12, int t34, int loop, int ltb) {
    char trace[1024];
    snprintf(trace, sizeof trace,
             "chip %s 0x50\n" BREATHING "w5 2 %d %d %d %d\nw2 0 %d\nat 999.93ms\nw2 0x0E 0\n", part,
             t12, t34, loop, ltb, config);
    return number_at(replay_json(trace, "--at 1000000s"), "events/0/time_ns") - 1e9;
}

static double units(int t12, int t34, int loop, int ltb) {
    return breath_length_ns("3733", 3, t12, t34, loop, ltb) / UNIT_NS;
}

START_TEST(every_time_code_has_its_length) {
    for (int code = 0; code <= 10; code++) {
        const int hold = code == 0 ? 0 : 1 << (code - 1);
        if (code <= 7) {
            ck_assert_double_eq(units(code << 5, 0, 0, 1), (1 << code) + 1);
            ck_assert_double_eq(units(0, code << 5, 0, 1), (1 << code) + 1);
        }
        if (code <= 8) {
            ck_assert_double_eq(units(code << 1, 0, 0, 1), hold + 2);
        }
        ck_assert_double_eq(units(0, code << 1, 0x30, 1), hold + 2);
    }
    ck_assert_double_eq_tol(UNIT_NS, 0.21e9, 0.0021e9);
}
END_TEST

START_TEST(unavailable_codes_act_as_the_longest) {
    ck_assert_double_eq(units(9 << 1, 0, 0, 1), 128 + 2);
    ck_assert_double_eq(units(0, 15 << 1, 0x30, 1), 512 + 2);
    // LE is the two-bit field that says where the last loop ends. Its upper bit is ignored. So
    // binary 10 ends after T3, like 00, and 11 ends after one more T1, like 01.
    ck_assert_double_eq(units(0, 0, 0x80, 1), 2);
    ck_assert_double_eq(units(0, 0, 0xC0, 1), 3);
}
END_TEST

START_TEST(loops_begin_and_end_as_table_17_says) {
    // T1 to T4 are 1, 2, 4 and 8 times the shortest time. A loop is counted at the end of T3.
    const int first_loop[] = {1 + 2 + 4, 2 + 4, 4, 8 + 1 + 2 + 4};
    for (int begin = 0; begin < 4; begin++) {
        ck_assert_double_eq(units(0x04, 0x48, begin << 4, 3), first_loop[begin] + 2 * 15);
        ck_assert_double_eq(units(0x04, 0x48, 0x40 | begin << 4, 3),
                            first_loop[begin] + 2 * 15 + 8 + 1);
    }
    ck_assert_double_eq(units(0, 0, 2, 100), 612 * 2);
    ck_assert_double_eq(units(0, 0, 1, 0), 256 * 2);
}
END_TEST

START_TEST(longest_breath_interrupts_at_the_exact_tick) {
    ck_assert_double_eq(units(0xF0, 0xF4, 0x0F, 0xFF), 4095 * (3 * 128 + 512) - 512);
}
END_TEST

START_TEST(ramps_follow_the_gamma_table_whatever_the_pwm_register) {
    // T1 and T3 each last 26.7 s, so each of their 128 steps lasts 209 ms. Step 64 uses entry 32 of
    // Table 22, which is 77.
    holds(BREATHING_3733 "w5 2 0xE2 0xE2 0 0\n" START "expect led SW1-CS1 0\n"
                         "expect led SW1-CS4 9\n"
                         "at 14.45s\n"
                         "expect led SW1-CS1 77\n"
                         "at 27.8s\n"
                         "expect led SW1-CS1 255\n"
                         "at 41.2s\n"
                         "expect led SW1-CS1 77\n"
                         "at 54.8s\n"
                         "expect led SW1-CS1 0\n"
                         "at 100000s\n"
                         "expect intb 1\n"
                         "w2 0 1\n"
                         "expect led SW1-CS1 9\n");
}
END_TEST

START_TEST(auto_breath_modes_are_independent_and_end_off_or_on) {
    holds(BREATHING_3733 "w13 2 0 0 0 1  0 0 0x40 1  0 0 0x40 4\n" START "at 1.5s\n"
                         "w1 0xF1 r1\n"
                         "expect read 0x04\n"
                         "at 1.7s\n"
                         "w1 0xF1 r1\n"
                         "expect read 0x08\n"
                         "at 9s\n"
                         "w1 0xF1 r1\n"
                         "expect read 0x10\n"
                         "expect led SW1-CS1 0\n"
                         "expect led SW1-CS2 255\n" PAGE(0) "w2 0 0\n"
                                                            "expect led SW1-CS2 0\n");
}
END_TEST

START_TEST(writing_00h_to_0eh_latches_and_restarts_the_breath) {
    holds(BREATHING_3733 "w5 2 0x10 0 0x10 0 # begin with a long T2\n"
                         "w2 0 3\n"
                         "w2 0x0E 1\n"
                         "expect led SW1-CS1 0..2\n"
                         "w2 0x0E 0\n"
                         "expect led SW1-CS1 255\n"
                         "wait 26.85s\n"
                         "expect led SW1-CS1 1..200\n"
                         "w2 0x0E 0\n"
                         "expect led SW1-CS1 255\n"
                         "wait 26.85s\n"
                         "w2 0 1\n"
                         "w2 0 3 # setting B_EN restarts the breath too\n"
                         "expect led SW1-CS1 255\n");
}
END_TEST

START_TEST(shutdown_pauses_auto_breath) {
    holds(BREATHING_3733 "w2 5 1\n" START "pin sdb 0\n"
                         "wait 10s\n"
                         "pin sdb 1\n"
                         "wait 417ms\n"
                         "expect intb 1\n"
                         "wait 1ms\n"
                         "expect intb 0\n");
}
END_TEST

START_TEST(interrupt_holds_until_read_and_needs_its_mask) {
    holds(BREATHING_3733 "w2 5 1\n" START "wait 60s\n"
                         "expect intb 0\n"
                         "w1 0xF1 r1\n"
                         "expect read 4\n"
                         "expect intb 1\n"
                         "w1 0xF1 r1\n"
                         "expect read 0\n"
                         "w2 0xF0 3\n"
                         "w2 0x0E 0\n"
                         "wait 1s\n"
                         "expect intb 1\n"
                         "expect reg 0 0xF1 0\n");
}
END_TEST

START_TEST(auto_clear_comes_after_8_ms) {
    const cJSON *json = replay_json(
        BREATHING_3733 "w2 5 1\nw2 0xF0 0x0C\n" START "wait 1s\nexpect reg 0 0xF1 0\n", "");
    ck_assert_double_eq(number_at(json, "events/0/time_ns"), 1e9 + 2 * UNIT_NS);
    ck_assert_double_eq(number_at(json, "events/1/time_ns"), 1e9 + 2 * UNIT_NS + 8e6);
    ck_assert_double_eq(number_at(json, "events/1/value"), 1);
}
END_TEST

START_TEST(detection_is_ready_after_two_scans) {
    holds(DETECTING "w2 0xF0 3\n"
                    "w2 0 5\n"
                    "wait 3.26ms\n"
                    "expect intb 1\n"
                    "expect reg 0 0x1A 0\n"
                    "wait 2us\n"
                    "expect intb 0\n"
                    "w1 0xF1 r1\n"
                    "expect read 3\n" PAGE(0) "w1 0x19 r3\n"
                                              "expect read 0 0x04 0\n"
                                              "w1 0x47 r1\n"
                                              "expect read 0x80\n"
                                              "expect led SW2-CS3 0\n");
}
END_TEST

START_TEST(detection_needs_a_fresh_edge_and_an_led_that_is_on) {
    holds(DETECTING
          "w2 0xF0 1\n"
          "w2 0 5\n"
          "wait 4ms\n"
          "expect reg 0 0xF1 1\n"
          "fault clear SW2-CS3\n"
          "fault clear SW12-CS16\n"
          "w2 0 5\n"
          "wait 4ms\n"
          "expect reg 0 0x1A 4\n" PAGE(0) "w2 0x17 0\n" PAGE(3) "w2 0 1\n"
                                                                "w2 0 5\n"
                                                                "wait 4ms\n"
                                                                "expect reg 0 0x1A 0\n"
                                                                "expect reg 0 0x47 0x80\n");
}
END_TEST

START_TEST(detection_finds_nothing_at_another_gcc) {
    holds(DETECTING "w2 1 2\n"
                    "w2 0 5\n"
                    "wait 4ms\n"
                    "expect reg 0 0x1A 0\n"
                    "expect reg 0 0x47 0\n");
}
END_TEST

START_TEST(detection_on_a_3736_uses_even_bits) {
    holds("chip 3736 0x50\n" ALL_LIT "fault open SW1-CS6\n"
          "w3 0 5 1\n"
          "wait 4ms\n"
          "expect reg 0 0x18 0\n"
          "expect reg 0 0x19 0x04\n");
}
END_TEST

START_TEST(unfitted_places_read_as_open) {
    holds("board makerdiary-m60\n" ALL_LIT "w3 0 5 1\n"
          "wait 4ms\n"
          "expect reg 0 0x18 0\n"
          "expect reg 0 0x2F 0x80\n");
}
END_TEST

START_TEST(slave_runs_only_on_its_masters_clock) {
    const cJSON *json =
        replay_json("chip 3733 0x50 clock=-5%\nchip 3733 0x51 clock=+2%\n" BREATHING "w2 5 1\n"
                    "w2 0 0x83\n"
                    "w2 0x0E 0\n"
                    "wait 5s\n"
                    "expect dark\n"
                    "expect 0x50:intb 1\n"
                    "w2@0x51 0xFE 0xC5\n"
                    "w2 0xFD 3\n"
                    "at 9.99993s\n"
                    "w2 0 0x41\n"
                    "expect led 0x50:SW2-CS1 9\n"
                    "wait 1s\n",
                    "");
    ck_assert_double_eq_tol(number_at(json, "events/0/time_ns"), 10e9 + 2 * UNIT_NS / 1.02, 1000);
    holds(LIT_3733 "w2 0 0xC1\nexpect led SW1-CS1 255\n");
}
END_TEST

// Returns how long a SYNC slave takes for one breath, which is 2 * UNIT_NS at the nominal clock
// rate. The two masters' clocks are off by +2% and -5%, so the result shows which one the slave
// runs on.
static double slave_breath_length_ns(const char *stop_first_master) {
    char trace[1024];
    snprintf(trace, sizeof trace,
             "chip 3733 0x50\nchip 3733 0x51 clock=+2%%\nchip 3733 0x52 clock=-5%%\n"
             "w2@0x52 0xFE 0xC5\nw2 0xFD 3\nw2 0 0x41\nw2@0x51 0xFE 0xC5\nw2 0xFD 3\nw2 0 0x41\n"
             "%s" BREATHING "w2 5 1\nw2 0 0x83\nat 999.93ms\nw2 0x0E 0\nwait 1s\n",
             stop_first_master);
    return number_at(replay_json(trace, ""), "events/0/time_ns") - 1e9;
}

START_TEST(first_of_two_masters_drives_sync) {
    ck_assert_double_eq_tol(slave_breath_length_ns(""), 2 * UNIT_NS / 1.02, 1000);
    ck_assert_double_eq_tol(slave_breath_length_ns("w2 0 0x40\n"), 2 * UNIT_NS / 0.95, 1000);
}
END_TEST

START_TEST(pwm_frequency_scales_auto_breath_on_the_b_parts) {
    // PFS code 5 is undefined, and acts as code 0.
    const double unit_s[] = {0.21, 0.42, 0.07, 0.84, 1.68, 0.21};
    for (int pfs = 0; pfs < 6; pfs++) {
        ck_assert_double_eq_tol(breath_length_ns("3733b", pfs << 3 | 3, 0, 0, 0, 1) / 2e9,
                                unit_s[pfs], unit_s[pfs] / 100);
    }
    ck_assert_double_eq_tol(breath_length_ns("3736b", 0x13, 0, 0, 0, 1) / 2e9, 0.07, 0.0007);
    ck_assert_double_eq_tol(breath_length_ns("3737b", 0x13, 0, 0, 0, 1) / 2e9, 0.07, 0.0007);
    ck_assert_double_eq(breath_length_ns("3733", 0x13, 0, 0, 0, 1), 2 * UNIT_NS);
}
END_TEST

int main(void) {
    return RUN_TESTS(
        every_time_code_has_its_length, unavailable_codes_act_as_the_longest,
        loops_begin_and_end_as_table_17_says, longest_breath_interrupts_at_the_exact_tick,
        ramps_follow_the_gamma_table_whatever_the_pwm_register,
        auto_breath_modes_are_independent_and_end_off_or_on,
        writing_00h_to_0eh_latches_and_restarts_the_breath, shutdown_pauses_auto_breath,
        interrupt_holds_until_read_and_needs_its_mask, auto_clear_comes_after_8_ms,
        detection_is_ready_after_two_scans, detection_needs_a_fresh_edge_and_an_led_that_is_on,
        detection_finds_nothing_at_another_gcc, detection_on_a_3736_uses_even_bits,
        unfitted_places_read_as_open, slave_runs_only_on_its_masters_clock,
        first_of_two_masters_drives_sync, pwm_frequency_scales_auto_breath_on_the_b_parts);
}
