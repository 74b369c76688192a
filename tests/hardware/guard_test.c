// `play` and `verify` do no harm: what they refuse, and that they have then written nothing.
#include "tests/hardware/stand_in.h"

static const char *const COMMANDS[] = {"play t.trace", "verify --only lock-kept"};

// Both commands must be refused with this message, and that one from the stand-in.
static void both_refuse(const char *bus, const char *options, const char *message,
                        const char *from_stand_in) {
    write_file("t.trace", ALL_LIT);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        write_file("bus.trace", ""); // it stays empty if the bus is never opened
        const outcome_t outcome = shell_exits(
            2, STAND_IN "%s --record bus.trace -- is31sim %s --chip 3733@0x50 %s </dev/null", bus,
            COMMANDS[i], options);
        assert_contains(outcome.err, message);
        assert_contains(outcome.err, from_stand_in);
        ck_assert_str_eq(shell("grep -cE 'w([2-9]|[0-9][0-9]+)@' bus.trace").out, "0\n");
    }
}

#define UNTOUCHED "0 bytes written"

START_TEST(an_eeprom_with_data_is_only_read) {
    // The start of a monitor's EDID, and of a DDR3 module's SPD. The rest of each is zeros.
    shell("printf '\\0\\377\\377\\377\\377\\377\\377\\0' >edid && printf '\\222\\20\\13' >spd && "
          "truncate -s 256 edid spd && yes | head -c 32768 >large");
    both_refuse("--eeprom 0x50", DEVICE "--yes", "answers like an EEPROM", UNTOUCHED);
    both_refuse("--eeprom 0x50,edid", DEVICE "--yes", "its register 01h holds FFh", UNTOUCHED);
    both_refuse("--eeprom 0x50,spd --adapter smbus-bytes", DEVICE "--yes",
                "its register 00h holds 92h", UNTOUCHED);
    both_refuse("--eeprom 0x50,large", DEVICE "--yes", "answers like an EEPROM", UNTOUCHED);
    for (int i = 0; i < 2; i++) {
        const char *chip = i == 0 ? "3731@0x74" : "3741a@0x30";
        const outcome_t outcome = shell_exits(2, STAND_IN "--eeprom %s" VERIFY "--chip %s --yes",
                                              strchr(chip, '@') + 1, chip);
        assert_contains(outcome.err, UNTOUCHED);
    }
}
END_TEST

START_TEST(an_eeprom_full_of_zeros_is_refused_unchanged) {
    shell("truncate -s 256 small && truncate -s 32768 large");
    both_refuse("--eeprom 0x50,small", DEVICE "--yes", "it is busy after a write",
                "1 byte written, and 0 changed");
    both_refuse("--eeprom 0x50,large", DEVICE "--yes", "does not open and close", UNTOUCHED);

    // On a bus this slow its write cycle is over before the next transfer, as with an FRAM.
    both_refuse("--eeprom 0x50,small --speed 1k", DEVICE "--yes", "does not open and close",
                "and 0 changed");

    // A 3731 has no lock to try.
    const outcome_t no_lock =
        shell_exits(2, STAND_IN "--eeprom 0x74,small" VERIFY "--chip 3731@0x74 --yes");
    assert_contains(no_lock.err, "it is busy after a write");
    assert_contains(no_lock.err, "1 byte written, and 0 changed");

    // The stand-in does notice harm.
    assert_contains(
        shell(STAND_IN "--eeprom 0x50,small" PLAY "t.trace --chip 3733@0x50 --yes --not-eeprom")
            .err,
        "and 1 changed");
}
END_TEST

START_TEST(a_missing_or_claimed_chip_is_refused) {
    both_refuse("--chip 3733@0x51", DEVICE "--yes", "nothing answers at 0x50", "");
    both_refuse("--chip 3733@0x50 --claimed 0x50", DEVICE "--yes",
                "a kernel driver holds the address 0x50", "but sent nothing");

    // The second chip is looked at before the first is written to.
    both_refuse("--chip 3733@0x50 --eeprom 0x53", DEVICE "--yes --chip 3733@0x53", "", "");
}
END_TEST

START_TEST(there_is_no_default_device_and_no_other_file_is_opened) {
    both_refuse("--chip 3733@0x50", "--yes", "There is no default", "never opened");
    both_refuse("--chip 3733@0x50", "--yes --device t.trace", "this is no I2C bus", "never opened");
    both_refuse("--chip 3733@0x50", "--yes --device none", "none: cannot be opened",
                "never opened");
}
END_TEST

START_TEST(the_first_write_waits_for_a_yes) {
    both_refuse("--chip 3733@0x50", DEVICE, "give --yes", "/dev/i2c-9999 is \"is31sim\"");
    for (const char *answer = "n^y"; *answer != '\0'; answer++) {
        const outcome_t outcome = shell_exits(*answer == 'y' ? 0 : 2,
                                              STAND_IN "--chip 3733@0x50 --record bus.trace" PERSON
                                                       "%c is31sim play t.trace" DEVICE,
                                              *answer);
        assert_contains(outcome.out, "it will write to an is31fl3733 at 0x50");
        shell_exits(*answer == 'y' ? 0 : 1, "grep -q w2@ bus.trace");
    }
}
END_TEST

START_TEST(a_signal_shuts_the_chip_down) {
    write_file("t.trace", LIT_3733 "wait 100ms\n");
    shell_exits(130, STAND_IN
                "--chip 3733@0x50 --record bus.trace -- timeout --preserve-status -s INT 2 "
                "is31sim play t.trace" DEVICE "--yes --loop --record seen.trace");
    shell("echo expect dark | tee -a seen.trace >>bus.trace && is31sim replay "
          "bus.trace && is31sim replay seen.trace");
    assert_contains(shell("is31sim why bus.trace SW1-CS1 --at 1s").out, "is lit");

    shell_exits(130, STAND_IN "--chip 3733@0x50 --record bus.trace" PERSON
                              "y^ is31sim verify" DEVICE "--chip 3733@0x50 --only abm-level");
    shell("echo expect reg 3 0 0 >>bus.trace && is31sim replay bus.trace");
}
END_TEST

int main(void) {
    return RUN_TESTS(an_eeprom_with_data_is_only_read, an_eeprom_full_of_zeros_is_refused_unchanged,
                     a_missing_or_claimed_chip_is_refused,
                     there_is_no_default_device_and_no_other_file_is_opened,
                     the_first_write_waits_for_a_yes, a_signal_shuts_the_chip_down);
}
