// The entry point of is31sim-hardware, the program behind `play` and `verify`. It is a separate
// executable because these two commands use a real bus, through Linux's i2c-dev.
#include <string.h>

#include "frontends/common/command/helper.h"
#include "frontends/common/command/messages.h"
#include "frontends/hardware/entry_points.h"

static int refuse_without_device(void) {
    return refuse_with("name the bus with --device, as in --device /dev/i2c-1; `i2cdetect -l` "
                       "lists the buses. There is no default, because writing to the wrong bus "
                       "could damage a device on it");
}

static int play(const command_line_t *line, const void *values) {
    const play_options_t *options = values;
    return options->device.path != NULL ? run_play(line, options) : refuse_without_device();
}

static int verify(const command_line_t *line, const void *values) {
    const verify_options_t *options = values;
    return options->device.path != NULL ? run_verify(line, options) : refuse_without_device();
}

int main(int argc, char **argv) {
    const bool verifies = argc > 1 && strcmp(argv[1], verify_command.name) == 0;
    return verifies ? helper_main(argv, &verify_command, verify)
                    : helper_main(argv, &play_command, play);
}
