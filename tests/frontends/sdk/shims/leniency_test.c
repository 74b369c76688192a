// Tests programs that work on the shims although a real Uno's core would reject them, or run them
// differently.
#include "tests/support/shell.h"
#include "tests/support/suite.h"

#define PROGRAMS BUILD_DIR "/tests/frontends/sdk/shims/"
#define OPTIONS " --chip is31fl3733@0x50 --at 2s "

// The sketch prints the interrupt status register, F1h. The value 4 is its flag for the end of
// ABM-1.
START_TEST(handler_on_intb_pin_runs_with_a_warning) {
    const struct {
        const char *way, *intb, *printed, *warning;
    } cases[] = {{"pin-7", "7", "irq 4\n", "attachInterrupt(-1)*meaning pin 7"},
                 {"variable", "7", "irq 4\n", "attachInterrupt(-1)*meaning pin 7"},
                 {"2", "2", "irq 4\n", "attachInterrupt(2)*meaning pin 2"},
                 {"14", "A0", "irq 4\n", "attachInterrupt(14)*meaning pin 14"},
                 {"1", "1", "irq 4\n", "attachInterrupt(1)*meaning pin 1"},
                 {"1", "3", "irq 4\n", NULL},
                 {"0", "2", "irq 4\n", NULL},
                 {"detached", "7", "", "meaning pin 7"},
                 {"pin-7", "9", "", "attachInterrupt(-1) does nothing"},
                 {"variable", "2", "", "attachInterrupt(-1) does nothing"},
                 {"5", "7", "", "attachInterrupt(5) does nothing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *warning = cases[i].warning;
        const outcome_t outcome =
            shell_exits(warning != NULL ? 1 : 0,
                        "WAY=%s " PROGRAMS "any_pin_interrupt" OPTIONS "--strict --intb %s",
                        cases[i].way, cases[i].intb);
        ck_assert_str_eq(outcome.out, cases[i].printed);
        assert_contains(outcome.err, warning != NULL ? warning : "");
    }
}
END_TEST

START_TEST(string_works_as_std_string_with_a_warning) {
    shell("c++ -DSTANDARD -x c++ " SUITE_DIR "/sketches/std_string.ino");
    shell("./a.out >standard");
    assert_contains(shell(PROGRAMS "std_string" OPTIONS ">shim").err, "String as*std::string");
    shell("diff standard shim");
    ck_assert_str_eq(shell("head -2 shim").out, "bcd\n4\n");
}
END_TEST

START_TEST(program_names_override_shim_names) {
    outcome_t outcome = shell(PROGRAMS "own_functions" OPTIONS);
    ck_assert_str_eq(outcome.out, "103\n4.50\n-4\n?\ncli\nISR\n1\n8\n-1099511627776\nbye\n");
    assert_contains(outcome.err, "long long");
    outcome = shell(PROGRAMS "own_constants" OPTIONS "--strict");
    ck_assert_str_eq(outcome.out, "word45628\n");
    outcome = shell(PROGRAMS "own_qmk_calls");
    ck_assert_str_eq(outcome.out, "start A0\nread C5\nstop\n");
    assert_contains(outcome.err, "before i2c_init()");
    ck_assert_ptr_null(strstr(shell(PROGRAMS "caps_lock").err, "i2c_init"));
}
END_TEST

int main(void) {
    return RUN_TESTS(handler_on_intb_pin_runs_with_a_warning,
                     string_works_as_std_string_with_a_warning, program_names_override_shim_names);
}
