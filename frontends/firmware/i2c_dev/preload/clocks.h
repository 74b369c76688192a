// From the program's times to simulated ones.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_CLOCKS_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_CLOCKS_H

#include "frontends/firmware/i2c_dev/preload/preload.h"

shared_state_t *simulated_clock(clockid_t clock); // null if that one is real
bool is_valid_time(const struct timespec *time);
uint64_t deadline_after(const shared_state_t *shared, const struct timespec *span);
uint64_t deadline_at(clockid_t clock, const struct timespec *time);

// Which clock a moment is on, by its size.
clockid_t clock_of(const struct timespec *time);

#endif
