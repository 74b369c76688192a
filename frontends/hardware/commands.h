// The entry points of the two commands that use a real I2C bus, `play` and `verify`. Each returns
// the exit status.
#ifndef FRONTENDS_HARDWARE_COMMANDS_H
#define FRONTENDS_HARDWARE_COMMANDS_H

#include "frontends/common/command/options.h"

int run_play(const options_t *options);
int run_verify(const options_t *options);

#endif
