// Declares the `verify` command. The helper program runs it, in frontends/hardware/verify.c.
#ifndef FRONTENDS_HARDWARE_COMMANDS_VERIFY_H
#define FRONTENDS_HARDWARE_COMMANDS_VERIFY_H

#include "frontends/common/board_options.h"
#include "frontends/common/command/command.h"
#include "frontends/hardware/commands/device_options.h"

typedef struct {
    board_options_t board;
    device_options_t device;
    word_list_t only;
    const char *output;
} verify_options_t;

extern const command_t verify_command;

#endif
