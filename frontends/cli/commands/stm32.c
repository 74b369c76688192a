// The `stm32` command. The work is done by the helper program is31sim-stm32, in
// frontends/firmware/stm32/.
#include "frontends/common/command/command.h"
#include "frontends/common/command/helper.h"

static int run(const options_t *options) {
    return helper_exec("is31sim-stm32", options);
}

const command_t stm32_command = {
    .name = "stm32",
    .operands = "FIRMWARE",
    .summary = "Runs STM32 firmware (.bin, .hex or .elf), with simulated chips on its I2C bus.",
    .example = "is31sim stm32 firmware.bin --board keyboards/dztech/dz65rgb/v1 --press 1,1@3s",
    .groups = TAKES_BOARD | TAKES_AT | TAKES_RULES | TAKES_HARNESS | TAKES_SNAPSHOT | TAKES_MCU,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
