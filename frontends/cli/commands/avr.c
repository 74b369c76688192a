// The `avr` command. The work is done by the helper program is31sim-avr, in
// frontends/firmware/avr/.
#include "frontends/common/command/command.h"
#include "frontends/common/command/helper.h"

static int run(const options_t *options) {
    return helper_exec("is31sim-avr", options);
}

const command_t avr_command = {
    .name = "avr",
    .operands = "FIRMWARE",
    .summary = "Runs AVR firmware (.hex, .elf or .bin), with simulated chips on its I2C bus.",
    .example = "is31sim avr sketch.elf --chip is31fl3731@0x74 --at 2s --strict",
    .groups = TAKES_BOARD | TAKES_AT | TAKES_RULES | TAKES_HARNESS | TAKES_SNAPSHOT | TAKES_MCU,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
