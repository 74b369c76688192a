// Implements read, write and ioctl on the simulated /dev/i2c-N, following
// Documentation/i2c/dev-interface in the Linux sources.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_I2C_DEV_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_I2C_DEV_H

#include "frontends/firmware/linux/preload/open_file.h"

// These return what the corresponding system calls would return, and set errno on failure.
ssize_t i2c_dev_transfer(const open_file_t *file, bool reads, void *data, size_t length);
int i2c_dev_ioctl(open_file_t *file, unsigned command, void *argument);

#endif
