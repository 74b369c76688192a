// The `verify` command. The work is done by the helper program is31sim-hardware, in
// frontends/hardware/.
#include "frontends/common/command/command.h"
#include "frontends/common/command/helper.h"

static int run(const options_t *options) {
    return helper_exec("is31sim-hardware", options);
}

const command_t verify_command = {
    .name = "verify",
    .operands = "--device DEV --chip PART@ADDR",
    .summary = "Runs experiments on a real chip, and lists where it differs from the simulation.",
    .example = "is31sim verify --device /dev/i2c-1 --chip 3733@0x50 -o my-3733.trace",
    .groups = TAKES_BOARD | TAKES_DEVICE | TAKES_EXPERIMENTS,
    .min_operands = 0,
    .max_operands = 0,
    .run = run};
