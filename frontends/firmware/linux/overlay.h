// The overlay is a temporary folder of files that the program sees in place of the system's own. It
// holds the simulated device nodes of /dev, their entries in /sys, and a Python module for
// Adafruit's Blinka. The preloaded library redirects the program's paths into it.
#ifndef FRONTENDS_FIRMWARE_LINUX_OVERLAY_H
#define FRONTENDS_FIRMWARE_LINUX_OVERLAY_H

#include "frontends/firmware/linux/shared/shared_state.h"

#define OVERLAY_PYTHON_FOLDER "/python"

// Creates the overlay, and records its path and its device nodes in the shared state. On failure it
// returns false and sets errno.
bool overlay_create(shared_state_t *shared, unsigned bus_number, bool has_gpio);
void overlay_remove(const shared_state_t *shared);

#endif
