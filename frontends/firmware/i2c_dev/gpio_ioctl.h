// The ioctls of Linux's GPIO character device, in both versions of its interface.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_GPIO_IOCTL_H
#define FRONTENDS_FIRMWARE_I2C_DEV_GPIO_IOCTL_H

#include "frontends/firmware/i2c_dev/gpio_lines.h"

// Gives 0 or an errno.
int gpio_answer(gpio_t *gpio, shared_state_t *shared, gpio_request_t *request);

#endif
