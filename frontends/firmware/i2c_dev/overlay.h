// A temporary folder with the files that the program sees in place of the system's: the nodes in
// /dev, their entries in /sys, and a Python module for Blinka.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_OVERLAY_H
#define FRONTENDS_FIRMWARE_I2C_DEV_OVERLAY_H

#include "frontends/firmware/i2c_dev/shared_state.h"

#define OVERLAY_PYTHON_FOLDER "/python"

// Describes what it made in the shared state. False, with errno, on failure.
bool overlay_create(shared_state_t *shared, unsigned bus_number, bool has_gpio);
void overlay_remove(const shared_state_t *shared);

#endif
