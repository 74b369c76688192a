// Replaces the C library's syscall(). Language runtimes use it for futexes, and some also use it
// for files and clocks.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <fcntl.h>
#include <linux/futex.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <sys/uio.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/client.h"
#include "frontends/firmware/linux/preload/scheduler.h"
#include "frontends/firmware/linux/preload/time32.h"

enum { ARGUMENT_COUNT = 6 };

typedef union {
    long number;
    void *pointer;
} argument_t;

static long call_kernel(long number, const argument_t *arguments) {
    return REAL(syscall)(number, arguments[0].number, arguments[1].number, arguments[2].number,
                         arguments[3].number, arguments[4].number, arguments[5].number);
}

// The positions of the operation and the timeout among the arguments of a futex call.
enum { FUTEX_OPERATION = 1, FUTEX_TIMEOUT = 3 };

static int futex_command(const argument_t *arguments) {
    return (int)arguments[FUTEX_OPERATION].number & FUTEX_CMD_MASK;
}

static clockid_t futex_clock(const argument_t *arguments) {
    const bool is_calendar = (arguments[FUTEX_OPERATION].number & FUTEX_CLOCK_REALTIME) ||
                             futex_command(arguments) == FUTEX_LOCK_PI;
    return is_calendar ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}

// Returns true for SYS_futex_time64, the second futex call of a 32-bit processor, which takes a
// 64-bit time.
static bool is_wide_futex(long number) {
#ifdef SYS_futex_time64
    return number == SYS_futex_time64;
#else
    (void)number;
    return false;
#endif
}

static struct timespec futex_timeout(long number, const void *timeout) {
    if (is_wide_futex(number)) {
        const struct __kernel_timespec *wide = timeout;
        return (struct timespec){.tv_sec = (time_t)wide->tv_sec, .tv_nsec = (long)wide->tv_nsec};
    }
    const struct __kernel_old_timespec *usual = timeout;
    return (struct timespec){.tv_sec = usual->tv_sec, .tv_nsec = usual->tv_nsec};
}

typedef struct {
    long number;
    argument_t *arguments;
} futex_call_t;

// Makes the real futex call for one slice of real time. FUTEX_WAIT takes a relative timeout, and
// the other operations take an absolute one. A wake-up between two slices is not lost, because the
// waker has changed the futex word, so the next call fails with EAGAIN.
static int try_futex(void *context, const struct timespec *slice) {
    const futex_call_t *call = context;
    argument_t *arguments = call->arguments;
    const struct timespec timeout = futex_command(arguments) == FUTEX_WAIT
                                        ? *slice
                                        : real_time_after(futex_clock(arguments), ns_of(*slice));
    struct __kernel_timespec wide = {timeout.tv_sec, timeout.tv_nsec};
    struct __kernel_old_timespec usual = futex_time_of(ns_of(timeout));
    arguments[FUTEX_TIMEOUT].pointer = is_wide_futex(call->number) ? (void *)&wide : &usual;
    const long result = call_kernel(call->number, arguments);
    arguments[FUTEX_TIMEOUT].pointer = NULL;
    if (result >= 0) {
        return 1;
    }
    return errno == ETIMEDOUT ? 0 : -1;
}

static long futex(long number, argument_t *arguments) {
    const int command = futex_command(arguments);
    const void *timeout = arguments[FUTEX_TIMEOUT].pointer;
    const bool waits = command == FUTEX_WAIT || command == FUTEX_WAIT_BITSET ||
                       command == FUTEX_LOCK_PI || command == FUTEX_WAIT_REQUEUE_PI;
    shared_state_t *shared = waits && timeout != NULL ? simulated_time() : NULL;
    if (shared == NULL) {
        return call_kernel(number, arguments);
    }
    const struct timespec time = futex_timeout(number, timeout);
    if (!is_valid_time(&time)) {
        return call_kernel(number, arguments);
    }
    const uint64_t deadline_ns = command == FUTEX_WAIT ? deadline_after(shared, &time)
                                                       : deadline_at(futex_clock(arguments), &time);
    const int result =
        wait_until(shared, deadline_ns, try_futex, &(futex_call_t){number, arguments});
    if (result == 0) {
        return fail_with(ETIMEDOUT);
    }
    return result > 0 ? 0 : -1;
}

// Passes a system call to our replacement for the C library function of the same name. Calls that
// have no replacement go to the kernel.
static long call_by_name(long number, argument_t *arguments) {
    const int first = (int)arguments[0].number;
    const argument_t second = arguments[1];
    const argument_t third = arguments[2];
    const argument_t fourth = arguments[3];
    switch (number) {
    case SYS_openat:
        return openat(first, second.pointer, (int)third.number, (mode_t)fourth.number);
#ifdef SYS_open
    case SYS_open:
        return open(arguments[0].pointer, (int)second.number, (mode_t)third.number);
#endif
    case SYS_read:
        return read(first, second.pointer, (size_t)third.number);
    case SYS_write:
        return write(first, second.pointer, (size_t)third.number);
    case SYS_readv:
        return readv(first, second.pointer, (int)third.number);
    case SYS_writev:
        return writev(first, second.pointer, (int)third.number);
// On a 32-bit processor, the next few system calls take their file offsets in a different form from
// the C functions. So we replace them only on 64-bit processors, and otherwise they go straight to
// the kernel.
#if __SIZEOF_LONG__ == 8
    case SYS_pread64:
        return pread(first, second.pointer, (size_t)third.number, fourth.number);
    case SYS_pwrite64:
        return pwrite(first, second.pointer, (size_t)third.number, fourth.number);
    case SYS_lseek:
        return lseek(first, second.number, (int)third.number);
#endif
    case SYS_ioctl:
        return ioctl(first, (unsigned long)second.number, third.pointer);
    case SYS_statx:
        return statx(first, second.pointer, (int)third.number, (unsigned)fourth.number,
                     arguments[4].pointer);
    case SYS_clock_gettime:
        return TIME32(clock_gettime)(first, second.pointer);
    case SYS_nanosleep:
        return TIME32(nanosleep)(arguments[0].pointer, second.pointer);
    case SYS_clock_nanosleep:
        return result_of(
            TIME32(clock_nanosleep)(first, (int)second.number, third.pointer, fourth.pointer));
    case SYS_timerfd_create:
        return timerfd_create(first, (int)second.number);
    case SYS_timerfd_settime:
        return TIME32(timerfd_settime)(first, (int)second.number, third.pointer, fourth.pointer);
    case SYS_timerfd_gettime:
        return TIME32(timerfd_gettime)(first, second.pointer);
#if HAS_TIME64_VARIANTS
    case SYS_clock_gettime64:
        return clock_gettime(first, second.pointer);
    case SYS_clock_nanosleep_time64:
        return result_of(clock_nanosleep(first, (int)second.number, third.pointer, fourth.pointer));
    case SYS_timerfd_settime64:
        return timerfd_settime(first, (int)second.number, third.pointer, fourth.pointer);
    case SYS_timerfd_gettime64:
        return timerfd_gettime(first, second.pointer);
#endif
    default:
        return call_kernel(number, arguments);
    }
}

// Returns the name of a system call that is rejected in simulated time, or null for any other call.
// The kernel would run their timeouts on the real clock. Programs that use them fall back to older
// calls when they fail with ENOSYS.
static const char *name_if_refused(long number) {
    switch (number) {
    case SYS_io_uring_setup:
        return "io_uring";
#ifdef SYS_futex_waitv
    case SYS_futex_waitv:
        return "futex_waitv";
#endif
    default:
        return NULL;
    }
}

STAND_IN long syscall(long number, ...) {
    argument_t arguments[ARGUMENT_COUNT];
    va_list rest;
    va_start(rest, number);
    for (size_t i = 0; i < ARGUMENT_COUNT; i++) {
        arguments[i].number = va_arg(rest, long);
    }
    va_end(rest);
    if (name_if_refused(number) != NULL && simulated_time() != NULL) {
        return fail_with(client_refuse(ENOSYS, name_if_refused(number)));
    }
    return number == SYS_futex || is_wide_futex(number) ? futex(number, arguments)
                                                        : call_by_name(number, arguments);
}
