// The program's side of the connection to the server. Each function writes a request into the
// shared memory, and waits for the server's reply.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_CLIENT_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_CLIENT_H

#include <linux/i2c.h>

#include "frontends/firmware/linux/preload/stand_in.h"

// These three functions return 0 or an errno value. A GPIO or timer request is overwritten by its
// reply.
int client_transfer(const struct i2c_msg *messages, size_t count);
int client_gpio(gpio_request_t *request);
int client_timer(timer_request_t *request);

// Asks the server to print a message, which therefore appears even if the program has redirected
// its standard error. Each distinct message is printed once per run.
void client_tell_user(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Tells the user that `what` is not simulated, and returns `error`.
int client_refuse(int error, const char *what);

// Creates a pipe and returns its read end, or -1 on failure. The server opens the write end later,
// through /proc. `flags` is passed to pipe2.
int client_new_pipe(int flags);

#endif
