// Sends requests to the server, and waits for its replies.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_CLIENT_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_CLIENT_H

#include <linux/i2c.h>

#include "frontends/firmware/i2c_dev/preload/stand_in.h"

// These give 0 or an errno. The reply to a GPIO or timer request overwrites it.
int client_transfer(const struct i2c_msg *messages, size_t count);
int client_gpio(gpio_request_t *request);
int client_timer(timer_request_t *request);

// Has the server print a line, once in a run, whatever the program has done with standard error.
void client_tell(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Says that something is not simulated, and gives the error back.
int client_refuse(int error, const char *what);

// The reading end of a new pipe, for the server to join; or -1. The flags are those of pipe2.
int client_new_pipe(int flags);

#endif
