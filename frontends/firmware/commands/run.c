#include "frontends/firmware/commands/run.h"

#include "base/numbers.h"
#include "frontends/common/time_options.h"

static bool set_bus_number(void *field, const char *value) {
    return parse_number(text_of(value), UINT16_MAX, field);
}

static void set_defaults(void *values) {
    run_options_t *options = values;
    options->bus_number = 1;
    options->bus_hz = DEFAULT_BUS_HZ;
}

static const option_t TABLE[] = {
    GROUP_FIELD(run_options_t, board, BOARD_AND_TICK_OPTIONS),
    GROUP_FIELD(run_options_t, harness, HARNESS_OPTIONS),
    {"--real-time", NULL, "let the program use real clocks and sleeps, instead of simulated time",
     FLAG_FIELD(run_options_t, real_time)},
    {"--bus", "N", "put the chips on /dev/i2c-N; default: 1",
     PARSED_FIELD(run_options_t, bus_number, set_bus_number)},
    {"--speed", "HZ", "the speed of the simulated bus, such as 100k; default: 400k",
     PARSED_FIELD(run_options_t, bus_hz, option_set_frequency)},
    {"--sdb", "GPIO", "the GPIO number on /dev/gpiochip0 that drives SDB; default: SDB stays high",
     TEXT_FIELD(run_options_t, sdb_gpio)},
    {"--intb", "GPIO", "the GPIO number on /dev/gpiochip0 that INTB is wired to",
     TEXT_FIELD(run_options_t, intb_gpio)},
    {"--iicrst", "GPIO",
     "the GPIO number on /dev/gpiochip0 that drives IICRST; default: it stays low",
     TEXT_FIELD(run_options_t, iicrst_gpio)},
    {"--adapter", "i2c|smbus|smbus-bytes",
     "the kinds of transfer that the I2C adapter supports; default: i2c",
     TEXT_FIELD(run_options_t, adapter)},
    {"--eeprom", "ADDR[,FILE]", "add an EEPROM at this address, either blank or loaded from FILE",
     TEXT_FIELD(run_options_t, eeprom)},
    {"--claimed", "ADDR", "behave as if a kernel driver had claimed this address",
     TEXT_FIELD(run_options_t, claimed)},
};
static const option_group_t OPTIONS = {OPTION_TABLE(run_options_t, TABLE),
                                       .set_defaults = set_defaults, .ends_at_operand = true};

const command_t run_command = {
    .name = "run",
    .operands = "-- PROGRAM [ARGUMENT...]",
    .summary = "Runs a Linux program, with simulated chips on its /dev/i2c-1.",
    .example = "is31sim run --board pimoroni-scroll-phat-hd --window -- python3 clock.py",
    .options = &OPTIONS,
    .min_operands = 1,
    .max_operands = 1,
    .helper = "is31sim-run"};
