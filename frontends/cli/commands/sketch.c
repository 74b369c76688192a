// The `sketch` command. The work is done by the helper program is31sim-sketch, in
// frontends/firmware/sketch/.
#include "frontends/common/command/command.h"
#include "frontends/common/command/helper.h"

static int run(const options_t *options) {
    return helper_exec("is31sim-sketch", options);
}

const command_t sketch_command = {
    .name = "sketch",
    .operands = "SKETCH",
    .summary =
        "Builds an Arduino sketch (an .ino file or a folder), and runs it on simulated chips.",
    .example = "is31sim sketch blink.ino --board adafruit-16x9 --at 2s --strict",
    .groups = SKETCH_GROUPS | TAKES_BUILD,
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
