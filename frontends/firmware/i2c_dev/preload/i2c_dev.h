// The open /dev/i2c-N, as Linux's Documentation/i2c/dev-interface has it.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_I2C_DEV_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_I2C_DEV_H

#include "frontends/firmware/i2c_dev/preload/open_file.h"

// These give what the system calls would, and set errno.
ssize_t i2c_dev_transfer(const open_file_t *file, bool reads, void *data, size_t length);
int i2c_dev_ioctl(open_file_t *file, unsigned command, void *argument);

#endif
