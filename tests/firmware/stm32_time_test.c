// Time on an STM32: waits, timers, sleep and the crystal. Skipping idle loops must change nothing,
// so the runs are held against runs with --tick.
#include "tests/firmware/stm32_firmware.h"

// Gives the outcome of the usual run, whose recording is t.trace.
static outcome_t run_both_ways(size_t series, const char *options) {
    const char *model = SERIES[series].model;
    shell("for tick in --tick ''; do "
          "timeout 100 is31sim stm32 f.bin --mcu %s %s --record t.trace $tick "
          ">out$tick 2>err$tick; echo $? >>err$tick; cp t.trace trace$tick; done; "
          "for f in out err trace; do diff $f $f--tick >&2 || exit; done",
          model, options);
    return shell("cat out; cat err >&2");
}

START_TEST(every_kind_of_wait_takes_its_time) {
    enum { WAITS = 13 };
    for (size_t series = F3; series <= L4; series++) {
        build_at(0, series, "waits.c", true);
        run_both_ways(series, "--chip 3733@0x50");
        const char *times = shell("is31sim decode t.trace | awk '/ s /{print $1}'").out;
        char *rest;
        double before = strtod(times, &rest);
        for (int wait = 0; wait < WAITS; wait++) {
            // The marks and the set-up take up to 0.4 ms, at 4 MHz.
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
        assert_contains(run_both_ways(seed % 2 == 0 ? F1 : F3, "--chip 3733@0x50 --at 400ms").out,
                        "idle\n");
    }
}
END_TEST

// Run one by one, its rounds would take minutes.
START_TEST(a_long_wait_is_skipped) {
    build_statement(F4,
                    "SYST_RVR = 15999999; SYST_CSR = SYST_ENABLE; for (int s = 0; s < 1000; s++)"
                    " while (!(SYST_CSR & SYST_COUNTFLAG)) {}");
    ck_assert_double_eq_tol(
        halt_time(shell("timeout 30 is31sim stm32 f.bin --mcu f411 --at 2000s")), 1000, 0.001);
}
END_TEST

// FreeRTOS sets up one long period in this way when it stops its tick.
START_TEST(systick_loads_its_period_before_the_next_write) {
    ck_assert_double_eq_tol(
        halt_time(run_statement(F1, "SYST_RVR = 80000; SYST_CVR = 0; SYST_CSR = SYST_ENABLE;"
                                    "SYST_RVR = 800; while (!(SYST_CSR & SYST_COUNTFLAG)) {}")),
        0.01, 0.0001);
}
END_TEST

START_TEST(timers_count_in_every_mode) {
    build(F3, "timers.c");
    ck_assert_str_eq(run_both_ways(F3, "--chip 3733@0x50").out,
                     "03 07 0B\n" // down from 399, past 100
                     "01 07 09\n" // up to 400 and back, past 100 each way
                     "07 0F 17\n" // and only on the way down
                     "06 0C 12\n" // every third period of 2 ms
                     "04 05 06\n" // a new ARR waits for the update
                     "02\n"       // so does a new PSC, which makes 2 ms 100 counts
                     "06\n"       // 1 ms after the top of 400
                     "00\n");     // one pulse
}
END_TEST

START_TEST(the_core_sleeps_and_wakes_as_the_architecture_says) {
#define SLEEPS_OF_EVERY_CORE                                                                       \
    "wfe 0A 1\nsev 00 0\nreturn 0A 1\nsevonpend 03 0\nexti 00 0\nsleeponexit 1E 3\nprimask 0A 0\n"
    build(F0, "sleep.c");
    ck_assert_str_eq(run_both_ways(F0, "--chip 3733@0x50").out, SLEEPS_OF_EVERY_CORE);
    build(F3, "sleep.c");
    ck_assert_str_eq(run_both_ways(F3, "--chip 3733@0x50").out,
                     SLEEPS_OF_EVERY_CORE "basepri 0A 1\n");
    assert_contains(run_statement(F3, "SCB_SCR = 4; __asm__(\"wfi\")").err, "Stop or Standby mode");
}
END_TEST

// Ten bits at 9600 baud take 1.04 ms, and the firmware waits until the 96th byte has gone.
START_TEST(a_usart_takes_its_time) {
    ck_assert_double_eq_tol(
        halt_time(run_statement(F1, "REG(0x40013808) = 8000000 / 9600;"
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
        // 25 MHz / 25 * 200 / 2, and then 8 MHz / 4 * 100 / 2. Neither has a clock for USB.
        {F4, "crystal.c -DCORE_MHZ_EXPECTED=100 -DPLL_SETTING=0x04403219",
         "25 MHz, as that makes SysTick's"},
        {F4, "crystal.c -DCORE_MHZ_EXPECTED=100 -DPLL_SETTING=0x04401904", "8 MHz"},
        // These two multiply by 6.
        {F1, "crystal.c -DCORE_MHZ_EXPECTED=72 -DPLL_SETTING=0x00110000", "12 MHz"},
        {F1, "crystal.c -DCORE_MHZ_EXPECTED=48 -DPLL_SETTING=0x00110000", "8 MHz"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char words[128];
        snprintf(words, sizeof words, "the crystal is guessed to be %s", CASES[i].guess);
        build(CASES[i].series, CASES[i].program);
        const outcome_t outcome = run(CASES[i].series, "");
        assert_contains(outcome.err, words);
        assert_contains(outcome.err, "--freq");
        ck_assert_double_eq_tol(halt_time(outcome), 0.1, 0.0001);
    }
    const outcome_t given = run(F1, "--freq 4M");
    assert_lacks(given.err, "guessed");
    ck_assert_double_eq_tol(halt_time(given), 0.2, 0.0001);
    assert_lacks(run_statement(F1, "").err, "crystal");
}
END_TEST

START_TEST(a_late_starter_is_recognised) {
    for (size_t series = 0; series < COUNT_OF(SERIES); series++) {
        build_at(0, series, "keyboard.c -DSTART_DELAY_MS=2500", true);
        const outcome_t outcome = shell("is31sim stm32 f.bin --at 2.52s");
        assert_contains(outcome.err, SERIES[series].model);
    }
}
END_TEST

START_TEST(code_that_is_changed_runs_as_it_now_is) {
    build(F1, "code_in_ram.c");
    ck_assert_str_eq(run(F1, "").out, "123\n");
}
END_TEST

int main(void) {
    return RUN_TESTS(every_kind_of_wait_takes_its_time, random_waits_give_the_same_run_with_tick,
                     a_long_wait_is_skipped, systick_loads_its_period_before_the_next_write,
                     timers_count_in_every_mode, the_core_sleeps_and_wakes_as_the_architecture_says,
                     a_usart_takes_its_time, a_guessed_crystal_is_announced,
                     a_late_starter_is_recognised, code_that_is_changed_runs_as_it_now_is);
}
