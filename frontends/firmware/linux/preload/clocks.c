// Replaces the C library's clock and sleep functions with ones that use simulated time. The
// CPU-time clocks are not simulated.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <sys/time.h>
#include <threads.h>
#include <unistd.h>

#include "frontends/firmware/linux/preload/scheduler.h"

STAND_IN int clock_gettime(clockid_t clock, struct timespec *now) {
    shared_state_t *shared = simulated_clock(clock);
    if (shared == NULL) {
        return REAL(clock_gettime)(clock, now);
    }
    *now = timespec_of(read_clock(shared) + (is_calendar(clock) ? EPOCH_NS : 0));
    return 0;
}

STAND_IN int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    const int result = REAL(gettimeofday)(now, zone);
    struct timespec exact;
    if (result == 0 && simulated_time() != NULL && clock_gettime(CLOCK_REALTIME, &exact) == 0) {
        *now = (struct timeval){exact.tv_sec, exact.tv_nsec / (long)NS_PER_US};
    }
    return result;
}

STAND_IN int timespec_get(struct timespec *now, int base) {
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, now) == 0 ? base : 0;
}

STAND_IN time_t time(time_t *copy) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (copy != NULL) {
        *copy = now.tv_sec;
    }
    return now.tv_sec;
}

static int try_sleep(void *context, const struct timespec *slice) {
    (void)context;
    return slice->tv_nsec > 0 ? result_of(REAL(clock_nanosleep)(CLOCK_MONOTONIC, 0, slice, NULL))
                              : 0;
}

STAND_IN int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                             struct timespec *rest) {
    shared_state_t *shared = simulated_clock(clock);
    if (shared == NULL || !is_valid_time(time)) {
        return REAL(clock_nanosleep)(clock, flags, time, rest);
    }
    const bool absolute = flags & TIMER_ABSTIME;
    const uint64_t deadline_ns = absolute ? deadline_at(clock, time) : deadline_after(shared, time);
    const int error = wait_until(shared, deadline_ns, try_sleep, NULL) == 0 ? 0 : errno;
    if (error != 0 && !absolute && rest != NULL) {
        *rest = time_left(shared, deadline_ns);
    }
    return error;
}

STAND_IN int nanosleep(const struct timespec *span, struct timespec *rest) {
    return result_of(clock_nanosleep(CLOCK_MONOTONIC, 0, span, rest));
}

STAND_IN int usleep(useconds_t microseconds) {
    const struct timespec span = timespec_of(microseconds * NS_PER_US);
    return nanosleep(&span, NULL);
}

STAND_IN unsigned sleep(unsigned seconds) {
    struct timespec span = {.tv_sec = seconds};
    return nanosleep(&span, &span) == 0 ? 0 : (unsigned)span.tv_sec;
}

STAND_IN int thrd_sleep(const struct timespec *span, struct timespec *rest) {
    const int error = clock_nanosleep(CLOCK_MONOTONIC, 0, span, rest);
    return error == 0 ? 0 : error == EINTR ? -1 : -2;
}
