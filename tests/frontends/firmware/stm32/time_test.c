// Tests the passing of time on an STM32: waits, timers, sleep and the crystal. Skipping idle loops
// must not change any result, so many tests compare a normal run with a run that uses --tick.
#include "tests/frontends/firmware/stm32/firmware.h"

// Runs f.bin with and without --tick, and checks that both runs give the same results and exit with
// `status`. Returns the outcome of the normal run, whose recording is t.trace.
static outcome_t run_both_ways(int status, size_t series, const char *options) {
    return shell_exits(status, "bash " SCRIPTS "compare_with_tick.sh --mcu %s %s",
                       SERIES[series].model, options);
}

START_TEST(every_kind_of_wait_takes_the_right_time) {
    enum { WAITS = 13 };
    for (size_t series = F3; series <= L4; series++) {
        build_at(0, series, "waits.c", true);
        run_both_ways(0, series, "--chip 3733@0x50");
        const char *times =
            shell("is31sim decode t.trace | grep ' s ' | grep -oE '^ *[0-9.]+'").out;
        char *rest;
        double before = strtod(times, &rest);
        for (int wait = 0; wait < WAITS; wait++) {
            // Each wait is 20 ms. Allow up to 0.5 ms extra, because at 4 MHz, preparing the wait
            // and sending the transfer that marks its end take up to 0.4 ms.
            const double after = strtod(rest, &rest);
            ck_assert_msg(after - before >= 0.020 && after - before < 0.0205,
                          "wait %d took %f s on the %s", wait, after - before, SERIES[series].name);
            before = after;
        }
    }
}
END_TEST

START_TEST(random_waits_give_the_same_run_with_tick) {
    for (unsigned seed = 1; seed <= 4; seed++) {
        char program[64];
        snprintf(program, sizeof program, "random_waits.c -DSEED=%u", seed);
        build_at(0, seed % 2 == 0 ? F1 : F3, program, true);
        assert_contains(
            run_both_ways(0, seed % 2 == 0 ? F1 : F3, "--chip 3733@0x50 --at 400ms").out, "idle\n");
    }
}
END_TEST

// The firmware waits for 1000 s. Without skipping, simulating that loop would take minutes.
START_TEST(a_long_wait_is_skipped) {
    build_statement(F4,
                    "SYST_RVR = 15999999; SYST_CSR = SYST_ENABLE; for (int s = 0; s < 1000; s++)"
                    " while (!(SYST_CSR & SYST_COUNTFLAG)) {}");
    ck_assert_double_eq_tol(
        halt_time(shell_exits(NO_TRAFFIC, "timeout 30 is31sim stm32 f.bin --mcu f411 --at 2000s")),
        1000, 0.001);
}
END_TEST

// The firmware enables SysTick with a long period, and immediately writes a short one. The first
// period must still be the long one, because FreeRTOS's tickless idle mode relies on that.
START_TEST(systick_loads_its_period_before_the_next_write) {
    ck_assert_double_eq_tol(
        halt_time(run_statement(NO_TRAFFIC, F1,
                                "SYST_RVR = 80000; SYST_CVR = 0; SYST_CSR = SYST_ENABLE;"
                                "SYST_RVR = 800; while (!(SYST_CSR & SYST_COUNTFLAG)) {}")),
        0.01, 0.0001);
}
END_TEST

START_TEST(timers_count_in_every_mode) {
    build(F3, "timers.c");
    ck_assert_str_eq(run_both_ways(NO_TRAFFIC, F3, "--chip 3733@0x50").out,
                     "03 07 0B\n" // Counting down from 399, it passes the compare value of 100.
                     "01 07 09\n" // Counting to 400 and back, it passes 100 in each direction.
                     "07 0F 17\n" // The same count, with the flag set only on the way down.
                     "06 0C 12\n" // The repetition counter gives an update every third 2 ms period.
                     "04 05 06\n" // A preloaded ARR takes effect only at the next update.
                     "02\n" // A new PSC also waits for the update, after which 2 ms is 100 counts.
                     "06\n" // The count is 300, 1 ms after turning at 400.
                     "00\n"); // In one-pulse mode, the counter stops at 0.
}
END_TEST

START_TEST(the_core_sleeps_and_wakes_as_the_architecture_says) {
#define SLEEPS_OF_EVERY_CORE                                                                       \
    "wfe 0A 1\nsev 00 0\nreturn 0A 1\nsevonpend 03 0\nexti 00 0\nsleeponexit 1E 3\nprimask 0A 0\n"
    build(F0, "sleep.c");
    ck_assert_str_eq(run_both_ways(NO_TRAFFIC, F0, "--chip 3733@0x50").out, SLEEPS_OF_EVERY_CORE);
    build(F3, "sleep.c");
    ck_assert_str_eq(run_both_ways(NO_TRAFFIC, F3, "--chip 3733@0x50").out,
                     SLEEPS_OF_EVERY_CORE "basepri 0A 1\n");
    assert_contains(run_statement(NO_TRAFFIC, F3, "SCB_SCR = 4; __asm__(\"wfi\")").err,
                    "Stop or Standby");
}
END_TEST

// The firmware sends 96 bytes, and waits until the last has gone. Each byte is ten bits, which take
// 1.04 ms at 9600 baud.
START_TEST(a_usart_sends_at_its_baud_rate) {
    ck_assert_double_eq_tol(
        halt_time(run_statement(NO_TRAFFIC, F1,
                                "REG(0x40013808) = 8000000 / 9600;"
                                "for (int i = 0; i < 12; i++) print(\"1234567\\n\");"
                                "while (!(REG(0x40013800) & 0x40)) {}")),
        0.1, 0.0003);
}
END_TEST

START_TEST(a_guessed_crystal_is_announced) {
    static const struct {
        size_t series;
        const char *program, *guess;
    } CASES[] = {
        // The PLL settings are 25 MHz / 25 * 200 / 2, and 8 MHz / 4 * 100 / 2. Neither produces a
        // 48 MHz clock for USB.
        {F4, "crystal.c -DCORE_MHZ_EXPECTED=100 -DPLL_SETTING=0x04403219", "25 MHz*SysTick"},
        {F4, "crystal.c -DCORE_MHZ_EXPECTED=100 -DPLL_SETTING=0x04401904", "8 MHz"},
        // In these two cases the PLL multiplies by 6, so only SysTick's period tells the crystals
        // apart.
        {F1, "crystal.c -DCORE_MHZ_EXPECTED=72 -DPLL_SETTING=0x00110000", "12 MHz"},
        {F1, "crystal.c -DCORE_MHZ_EXPECTED=48 -DPLL_SETTING=0x00110000", "8 MHz"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char words[128];
        snprintf(words, sizeof words, "guessed to be %s", CASES[i].guess);
        build(CASES[i].series, CASES[i].program);
        const outcome_t outcome = run(NO_TRAFFIC, CASES[i].series, "");
        assert_contains(outcome.err, words);
        assert_contains(outcome.err, "--freq");
        ck_assert_double_eq_tol(halt_time(outcome), 0.1, 0.0001);
    }
    const outcome_t given = run(NO_TRAFFIC, F1, "--freq 4M");
    assert_lacks(given.err, "guessed");
    ck_assert_double_eq_tol(halt_time(given), 0.2, 0.0001);
    assert_lacks(run_statement(NO_TRAFFIC, F1, "").err, "crystal");
}
END_TEST

START_TEST(firmware_that_starts_late_is_recognised) {
    for (size_t series = 0; series < COUNT_OF(SERIES); series++) {
        build_at(0, series, "keyboard.c -DSTART_DELAY_MS=2500", true);
        const outcome_t outcome = shell("is31sim stm32 f.bin --at 2.52s");
        assert_contains(outcome.err, SERIES[series].model);
    }
}
END_TEST

START_TEST(modified_code_runs_in_its_new_form) {
    build(F1, "code_in_ram.c");
    ck_assert_str_eq(run(NO_TRAFFIC, F1, "").out, "123\n");
}
END_TEST

int main(void) {
    return RUN_TESTS(every_kind_of_wait_takes_the_right_time,
                     random_waits_give_the_same_run_with_tick, a_long_wait_is_skipped,
                     systick_loads_its_period_before_the_next_write, timers_count_in_every_mode,
                     the_core_sleeps_and_wakes_as_the_architecture_says,
                     a_usart_sends_at_its_baud_rate, a_guessed_crystal_is_announced,
                     firmware_that_starts_late_is_recognised, modified_code_runs_in_its_new_form);
}
