// Redirects the paths of the simulated devices, and of their entries in /sys, into the overlay. The
// overlay is the temporary folder that holds those files (see ../overlay.h).
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_REDIRECT_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_REDIRECT_H

#include "frontends/firmware/linux/preload/stand_in.h"

// Returns the path to use in place of `path`, which is relative to the directory descriptor
// `folder`. The result is either `path` itself, or a path in the overlay that is written to
// `buffer`.
const char *redirect(int folder, const char *path, char buffer[OVERLAY_PATH_SIZE]);

// Calls redirect with a temporary buffer, which lasts until the end of the enclosing block.
#define REDIRECT(folder, path) redirect(folder, path, (char[OVERLAY_PATH_SIZE]){0})

// Returns true if `path`, relative to the directory descriptor `folder`, is the /dev folder itself.
bool is_dev_folder(int folder, const char *path);

#endif
