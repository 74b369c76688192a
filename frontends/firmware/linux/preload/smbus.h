// Converts SMBus commands into plain I2C messages, as the kernel does for an adapter without native
// SMBus support. Block reads in which the device sends the length are not supported.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_SMBUS_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_SMBUS_H

#include <linux/i2c-dev.h>
#include <stdbool.h>
#include <stdint.h>

// Carries out one I2C_SMBUS ioctl. Returns 0 or an errno value.
int smbus_transfer(uint16_t address, uint16_t flags, bool pec,
                   const struct i2c_smbus_ioctl_data *request);

#endif
