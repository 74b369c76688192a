// The `run` command. The work is done by the helper program is31sim-run, in
// frontends/firmware/linux/.
#include "frontends/common/command/command.h"
#include "frontends/common/command/helper.h"

static int run(const options_t *options) {
    return helper_exec("is31sim-run", options);
}

const command_t run_command = {
    .name = "run",
    .operands = "-- PROGRAM [ARGUMENT...]",
    .summary = "Runs a Linux program, with simulated chips on its /dev/i2c-1.",
    .example = "is31sim run --board pimoroni-scroll-phat-hd --window -- python3 clock.py",
    .groups = TAKES_BOARD | TAKES_AT | TAKES_RULES | TAKES_HARNESS | TAKES_SNAPSHOT | TAKES_PROGRAM,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
