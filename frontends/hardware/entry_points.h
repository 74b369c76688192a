// The entry points of the two commands that use a real I2C bus, `play` and `verify`. Each returns
// the exit status.
#ifndef FRONTENDS_HARDWARE_ENTRY_POINTS_H
#define FRONTENDS_HARDWARE_ENTRY_POINTS_H

#include "frontends/hardware/commands/play.h"
#include "frontends/hardware/commands/verify.h"

int run_play(const command_line_t *line, const play_options_t *options);
int run_verify(const command_line_t *line, const verify_options_t *options);

#endif
