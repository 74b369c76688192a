// The open /dev/gpiochip0, and the lines requested from it. The server does the work.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_GPIO_DEV_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_GPIO_DEV_H

#include "frontends/firmware/i2c_dev/preload/open_file.h"

// Gives what the system call would, and sets errno.
int gpio_dev_ioctl(const open_file_t *file, unsigned command, void *argument);

#endif
