// The simulated I2C adapter, which checks a transfer's messages and passes them to the server. It
// supports 7-bit addresses only, and none of the kernel's flags that modify the protocol.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_ADAPTER_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_ADAPTER_H

#include <linux/i2c.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Returns true if the adapter supports `function`, one of the kernel's I2C_FUNC_* bits. `run
// --adapter` chooses the supported set.
bool adapter_supports(uint32_t function);

// Sends the messages as one transfer, with a repeated START between them. Returns 0 or an errno
// value.
int adapter_transfer(const struct i2c_msg *messages, size_t count);

#endif
