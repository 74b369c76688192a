// Which paths lead into the overlay, the folder that holds the nodes and their entries in /sys.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_REDIRECT_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_REDIRECT_H

#include "frontends/firmware/i2c_dev/preload/stand_in.h"

// Gives the path to use in place of one that is relative to that folder's descriptor: itself, or
// the buffer.
const char *redirect(int folder, const char *path, char buffer[OVERLAY_PATH_SIZE]);

// The same, with a buffer that lasts until the end of the caller's block.
#define REDIRECT(folder, path) redirect(folder, path, (char[OVERLAY_PATH_SIZE]){0})

// Whether a path, relative to that folder's descriptor, is of /dev.
bool is_dev_folder(int folder, const char *path);

#endif
