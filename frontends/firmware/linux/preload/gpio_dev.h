// Handles an ioctl on the simulated /dev/gpiochip0, or on GPIOs requested from it, by forwarding it
// to the server.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_GPIO_DEV_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_GPIO_DEV_H

#include "frontends/firmware/linux/preload/open_file.h"

// Returns what the ioctl system call would return, and sets errno on failure.
int gpio_dev_ioctl(const open_file_t *file, unsigned command, void *argument);

#endif
