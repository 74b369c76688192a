// Programs that an Uno's core would refuse, or run otherwise, and that work on the shims.
#include "tests/support/shell.h"
#include "tests/support/suite.h"

#define PROGRAMS BUILD_DIR "/tests/firmware/"
#define OPTIONS " --chip is31fl3733@0x50 --at 2s "

// 4 is the bit of F1h for the end of the first breath.
START_TEST(handler_for_the_pin_of_intb_runs_and_is_warned_of) {
    const struct {
        const char *way, *intb, *printed, *warning;
    } cases[] = {{"pin-7", "7", "irq 4\n", "attachInterrupt(-1) is taken to mean pin 7"},
                 {"variable", "7", "irq 4\n", "attachInterrupt(-1) is taken to mean pin 7"},
                 {"2", "2", "irq 4\n", "attachInterrupt(2) is taken to mean pin 2"},
                 {"14", "A0", "irq 4\n", "attachInterrupt(14) is taken to mean pin 14"},
                 {"1", "1", "irq 4\n", "attachInterrupt(1) is taken to mean pin 1"},
                 {"1", "3", "irq 4\n", NULL},
                 {"0", "2", "irq 4\n", NULL},
                 {"detached", "7", "", "is taken to mean pin 7"},
                 {"pin-7", "9", "", "attachInterrupt(-1) does nothing"},
                 {"variable", "2", "", "attachInterrupt(-1) does nothing"},
                 {"5", "7", "", "attachInterrupt(5) does nothing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome_t outcome =
            shell_unchecked("WAY=%s " PROGRAMS "any_pin_interrupt" OPTIONS "--strict --intb %s",
                            cases[i].way, cases[i].intb);
        ck_assert_str_eq(outcome.out, cases[i].printed);
        assert_status(outcome, cases[i].warning != NULL);
        assert_contains(outcome.err, cases[i].warning != NULL ? cases[i].warning : "");
    }
}
END_TEST

START_TEST(string_does_what_a_std_string_does_and_is_warned_of) {
    const outcome_t outcome =
        shell("c++ -DSTANDARD -x c++ " SOURCE_DIR "/tests/firmware/sketches/std_string.ino && "
              "./a.out >standard && " PROGRAMS "std_string" OPTIONS ">shim && "
              "diff standard shim >&2 && head -2 shim");
    ck_assert_str_eq(outcome.out, "bcd\n4\n");
    assert_contains(outcome.err, "a String is used as a std::string");
}
END_TEST

START_TEST(names_of_the_program_come_before_those_of_the_shim) {
    outcome_t outcome = shell(PROGRAMS "own_functions" OPTIONS);
    ck_assert_str_eq(outcome.out, "103\n4.50\n-4\n?\ncli\nISR\n1\n8\n-1099511627776\nbye\n");
    assert_contains(outcome.err, "a long long is printed");
    outcome = shell(PROGRAMS "own_constants" OPTIONS "--strict");
    ck_assert_str_eq(outcome.out, "word45628\n");
    outcome = shell(PROGRAMS "own_qmk_calls");
    ck_assert_str_eq(outcome.out, "start A0\nread C5\nstop\n");
    assert_contains(outcome.err, "is used before i2c_init()");
    ck_assert_ptr_null(strstr(shell(PROGRAMS "caps_lock").err, "i2c_init"));
}
END_TEST

int main(void) {
    return RUN_TESTS(handler_for_the_pin_of_intb_runs_and_is_warned_of,
                     string_does_what_a_std_string_does_and_is_warned_of,
                     names_of_the_program_come_before_those_of_the_shim);
}
