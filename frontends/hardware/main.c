// The entry point of is31sim-hardware, the program behind `play` and `verify`. It is a separate
// executable because these two commands use a real bus, through Linux's i2c-dev.
#include "frontends/common/command/helper.h"
#include "frontends/common/command/messages.h"
#include "frontends/hardware/commands.h"

static int run(const options_t *options) {
    if (options->device == NULL) {
        return refuse_with("name the bus with --device, as in --device /dev/i2c-1; `i2cdetect -l` "
                           "lists the buses. There is no default, because writing to the wrong bus "
                           "could damage a device on it");
    }
    return (options->groups & TAKES_EXPERIMENTS) != 0 ? run_verify(options) : run_play(options);
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run);
}
