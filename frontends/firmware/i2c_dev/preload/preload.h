// The library that `is31sim run` preloads. It stands in for the kernel's i2c-dev and for the clock.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_PRELOAD_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_PRELOAD_H

#include <dlfcn.h>
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "frontends/firmware/i2c_dev/shared_state.h"
#include "frontends/session/wall_clock.h"

// Marks a function that takes the place of the C library's, which REAL(name) still gives.
#define STAND_IN __attribute__((visibility("default")))
#define REAL(name)                                                                                 \
    __extension__({                                                                                \
        static void *_Atomic real;                                                                 \
        if (real == NULL) {                                                                        \
            real = find_real(#name);                                                               \
        }                                                                                          \
        (__typeof__(name) *)atomic_load(&real);                                                    \
    })

// client.c
void *find_real(const char *name);
shared_state_t *shared_state(void); // null outside `is31sim run`
uint64_t real_ns(void);

// These give 0 or an errno.
int client_transfer(const struct i2c_msg *messages, size_t count);

// smbus.c
int smbus_transfer(uint16_t address, uint16_t flags, bool pec,
                   const struct i2c_smbus_ioctl_data *request);

// device.c
bool is_bus_path(const char *path);
int open_bus(int flags);

// scheduler.c, all for simulated time only.
shared_state_t *simulated_time(void); // null if time is real
uint64_t read_clock(shared_state_t *shared);
void note_progress(void);

// Waits in real time for no longer than the slice. 0: nothing has happened.
typedef int attempt_t(void *context, const struct timespec *slice);

// Gives the first result of an attempt that is not 0, or 0 at the deadline.
int wait_until(shared_state_t *shared, uint64_t deadline_ns, attempt_t *attempt, void *context);

static inline int fail_with(int error) {
    errno = error;
    return -1;
}

#endif
