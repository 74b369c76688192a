// The `play` command. The work is done by the helper program is31sim-hardware, in
// frontends/hardware/.
#include "frontends/common/command/command.h"
#include "frontends/common/command/helper.h"

static int run(const options_t *options) {
    return helper_exec("is31sim-hardware", options);
}

const command_t play_command = {
    .name = "play",
    .operands = "FILE --device DEV",
    .summary = "Sends a trace, a capture or pictures to the chips on a real I2C bus.",
    .example = "is31sim play flame.gif --board adafruit-16x9 --device /dev/i2c-1 --loop",
    .groups = TAKES_BOARD | TAKES_INPUT | TAKES_DESIGN | TAKES_PICTURE_LIST | TAKES_DEVICE |
              TAKES_SENDING,
    .min_operands = 1,
    .max_operands = MAX_OPERANDS,
    .run = run};
