// Declares `avr` and `stm32`, the commands that run firmware on a simulated processor. They have
// the same options, and their helper programs are in frontends/firmware/avr/ and stm32/.
#ifndef FRONTENDS_FIRMWARE_COMMANDS_PROCESSOR_H
#define FRONTENDS_FIRMWARE_COMMANDS_PROCESSOR_H

#include "frontends/common/board_options.h"
#include "frontends/common/command/command.h"
#include "frontends/firmware/commands/harness_options.h"
#include "frontends/firmware/commands/press_option.h"

// What the user says about the processor. A member is null or 0 if its option was not used.
typedef struct {
    const char *name;
    uint64_t hz;
    const char *sdb_pin, *intb_pin;
} mcu_options_t;

typedef struct {
    board_options_t board;
    harness_options_t harness;
    mcu_options_t mcu;
    press_list_t presses;
} processor_options_t;

extern const option_group_t PROCESSOR_OPTIONS;
extern const command_t avr_command, stm32_command;

#endif
