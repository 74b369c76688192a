// SMBus commands as plain I2C messages, as the kernel makes them for an adapter with no SMBus of
// its own. That leaves out the reads whose length the device gives.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_SMBUS_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_SMBUS_H

#include <linux/i2c-dev.h>
#include <stdbool.h>
#include <stdint.h>

// Gives 0 or an errno.
int smbus_transfer(uint16_t address, uint16_t flags, bool pec,
                   const struct i2c_smbus_ioctl_data *request);

#endif
