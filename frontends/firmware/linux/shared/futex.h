// Futex calls, with which the server and the program wait for each other. The C library's locks and
// semaphores cannot be used for this, because their layout differs between processors, and a 32-bit
// program may share memory with a 64-bit server. A futex is always a plain 32-bit word.
#ifndef FRONTENDS_FIRMWARE_LINUX_SHARED_FUTEX_H
#define FRONTENDS_FIRMWARE_LINUX_SHARED_FUTEX_H

#include <errno.h>
#include <linux/futex.h>
#include <linux/time_types.h>
#include <sys/syscall.h>

#include "sim/event.h"

// The type of the C library's `syscall`. Callers pass the function in, because the preloaded
// library replaces `syscall` and needs to call the real one here.
typedef long system_call_t(long number, ...);

// Converts nanoseconds to the timeout structure of SYS_futex, which does not depend on the size of
// time_t.
static inline struct __kernel_old_timespec futex_time_of(uint64_t ns) {
    return (struct __kernel_old_timespec){(long)(ns / NS_PER_S), (long)(ns % NS_PER_S)};
}

// If the word holds `value`, waits to be woken for up to `span_ns` of real time. Returns false if
// the wait timed out or a signal handler interrupted it. This function and futex_wake preserve
// errno.
static inline bool futex_wait(system_call_t *call, void *word, uint32_t value, uint64_t span_ns) {
    const int saved = errno;
    const struct __kernel_old_timespec span = futex_time_of(span_ns);
    const bool woken = call(SYS_futex, word, FUTEX_WAIT, value, &span) == 0 || errno == EAGAIN;
    errno = saved;
    return woken;
}

static inline void futex_wake(system_call_t *call, void *word, int max_threads) {
    const int saved = errno;
    call(SYS_futex, word, FUTEX_WAKE, max_threads);
    errno = saved;
}

#endif
