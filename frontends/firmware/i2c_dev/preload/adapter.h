// The I2C adapter: a plain one, with 7-bit addresses and no way to bend the protocol.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_ADAPTER_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_ADAPTER_H

#include <linux/i2c.h>
#include <stddef.h>

enum { ADAPTER_FUNCTIONS = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL };

// One transfer, with a repeated START between its messages. Gives 0 or an errno.
int adapter_transfer(const struct i2c_msg *messages, size_t count);

#endif
