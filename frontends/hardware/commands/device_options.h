// The options for writing to a real I2C bus, which `play` and `verify` share.
#ifndef FRONTENDS_HARDWARE_COMMANDS_DEVICE_OPTIONS_H
#define FRONTENDS_HARDWARE_COMMANDS_DEVICE_OPTIONS_H

#include "frontends/common/command/options.h"

typedef struct {
    const char *path; // The bus's device file. It is null if the user named none.
    bool yes, not_eeprom;
} device_options_t;

extern const option_group_t DEVICE_OPTIONS;

#endif
