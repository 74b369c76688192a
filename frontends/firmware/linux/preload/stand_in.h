// Common definitions for the library that `is31sim run` loads into the user's program with
// LD_PRELOAD. The library replaces the C library's functions for I2C devices, GPIOs, clocks and
// timers with simulated ones. Each replacement is called a stand-in.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_STAND_IN_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_STAND_IN_H

#include <dlfcn.h>
#include <errno.h>
#include <unistd.h>

#include "base/wall_clock.h"
#include "frontends/firmware/linux/shared/shared_state.h"

#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_NARROW_TYPES_H
#error "each source file of the library must begin with wide_types.h or narrow_types.h"
#endif

// True if the C library has time64 variants. On a 32-bit processor, glibc 2.34 and later has a
// second version of each time function, which takes a 64-bit time_t.
#define HAS_TIME64_VARIANTS (__TIMESIZE == 32 && __GLIBC_PREREQ(2, 34))

// In a file compiled with 64-bit time, a function's name means its time64 variant, so REAL(name)
// must look up that variant.
#if HAS_TIME64_VARIANTS && defined _TIME_BITS
#define FIND_REAL find_real_time64
#else
#define FIND_REAL find_real
#endif

// STAND_IN exports a function, so that it replaces the C library's function of the same name.
// REAL(name) returns a pointer to the C library's original.
#define STAND_IN __attribute__((visibility("default")))
#define REAL(name)                                                                                 \
    __extension__({                                                                                \
        static void *_Atomic real_function;                                                        \
        if (real_function == NULL) {                                                               \
            real_function = FIND_REAL(#name);                                                      \
        }                                                                                          \
        (__typeof__(name) *)atomic_load(&real_function);                                           \
    })

// Declares a thread-local variable that is safe to use in a signal handler. With the initial-exec
// model, accessing it needs no function call.
#define PER_THREAD _Thread_local __attribute__((tls_model("initial-exec")))

void *find_real(const char *name);
// Finds the time64 variant of a C library function, or the function itself if it has no such
// variant.
void *find_real_time64(const char *name);

shared_state_t *shared_state(void); // returns null if the process was not started by `is31sim run`

// Waits for up to one second while the futex `word` holds `value`. Returns false if the server has
// exited.
bool wait_on_server(const shared_state_t *shared, void *word, uint32_t value);

// Returns what the real (not simulated) clock will read `span_ns` from now.
struct timespec real_time_after(clockid_t clock, uint64_t span_ns);

static inline int fail_with(int error) {
    errno = error;
    return -1;
}

// Converts 0 or an errno value to the result of a system call: 0, or -1 with errno set.
static inline int result_of(int error) {
    return error == 0 ? 0 : fail_with(error);
}

#endif
