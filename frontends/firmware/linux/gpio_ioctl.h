// The server's implementation of the ioctls of Linux's GPIO character device, /dev/gpiochip0. It
// supports versions 1 and 2 of the kernel's interface.
#ifndef FRONTENDS_FIRMWARE_LINUX_GPIO_IOCTL_H
#define FRONTENDS_FIRMWARE_LINUX_GPIO_IOCTL_H

#include "frontends/firmware/linux/gpio_lines.h"

// Carries out a GPIO ioctl, and writes the reply into the request. Returns 0 or an errno value.
int gpio_answer(gpio_t *gpio, shared_state_t *shared, gpio_request_t *request);

#endif
