#include "frontends/hardware/commands/device_options.h"

static const option_t DEVICE[] = {
    {"--device", "DEV", "the real I2C bus to use, such as /dev/i2c-1; required",
     TEXT_FIELD(device_options_t, path)},
    {"--yes", NULL, "write to the bus without asking first, and skip all other questions",
     FLAG_FIELD(device_options_t, yes)},
    {"--not-eeprom", NULL,
     "write to a device even if it answers like an EEPROM; this can ruin an EEPROM's contents",
     FLAG_FIELD(device_options_t, not_eeprom)},
};
const option_group_t DEVICE_OPTIONS = {OPTION_TABLE(device_options_t, DEVICE)};
