// Declares the `run` command, whose helper program is in frontends/firmware/linux/.
#ifndef FRONTENDS_FIRMWARE_COMMANDS_RUN_H
#define FRONTENDS_FIRMWARE_COMMANDS_RUN_H

#include "frontends/common/board_options.h"
#include "frontends/common/command/command.h"
#include "frontends/firmware/commands/harness_options.h"

typedef struct {
    board_options_t board;
    harness_options_t harness;
    bool real_time;
    uint64_t bus_number, bus_hz; // The defaults are bus 1 and 400 kHz.
    // The helper parses these. Each is null if its option was not used.
    const char *sdb_gpio, *intb_gpio, *iicrst_gpio;
    const char *adapter, *eeprom, *claimed;
} run_options_t;

extern const command_t run_command;

#endif
