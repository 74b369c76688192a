// The clocks and the sleeps, on simulated time. The processor-time clocks stay real.
#include <sys/time.h>
#include <unistd.h>

#include "frontends/firmware/i2c_dev/preload/clocks.h"
#include "model/arithmetic.h"

// The calendar starts at 2026-01-01 00:00 UTC, in every run.
#define EPOCH_NS (UINT64_C(1767225600) * NS_PER_S)

static bool is_calendar(clockid_t clock) {
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

shared_state_t *simulated_clock(clockid_t clock) {
    const bool elapsed = clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
                         clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME;
    return elapsed || is_calendar(clock) ? simulated_time() : NULL;
}

bool is_valid_time(const struct timespec *time) {
    return time != NULL && time->tv_sec >= 0 && time->tv_nsec >= 0 &&
           time->tv_nsec < (long)NS_PER_S;
}

static uint64_t bounded_ns(const struct timespec *time) {
    const uint64_t most_ns = EPOCH_NS + TIME_LIMIT_NS;
    return (uint64_t)time->tv_sec < most_ns / NS_PER_S ? ns_of(*time) : most_ns;
}

uint64_t deadline_after(const shared_state_t *shared, const struct timespec *span) {
    return shared->now_ns + bounded_ns(span);
}

uint64_t deadline_at(clockid_t clock, const struct timespec *time) {
    const uint64_t ns = bounded_ns(time);
    return ns - (is_calendar(clock) ? sooner(ns, EPOCH_NS) : 0);
}

clockid_t clock_of(const struct timespec *time) {
    return bounded_ns(time) >= EPOCH_NS ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}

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
    return copy != NULL ? *copy = now.tv_sec : now.tv_sec;
}

static int doze(void *context, const struct timespec *slice) {
    (void)context;
    return slice->tv_nsec > 0 ? REAL(clock_nanosleep)(CLOCK_MONOTONIC, 0, slice, NULL) : 0;
}

STAND_IN int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                             struct timespec *rest) {
    shared_state_t *shared = simulated_clock(clock);
    if (shared == NULL || !is_valid_time(time)) {
        return REAL(clock_nanosleep)(clock, flags, time, rest);
    }
    const bool absolute = flags & TIMER_ABSTIME;
    const uint64_t deadline_ns = absolute ? deadline_at(clock, time) : deadline_after(shared, time);
    const int error = wait_until(shared, deadline_ns, doze, NULL);
    if (error != 0 && !absolute && rest != NULL) {
        *rest = timespec_of(deadline_ns - sooner(deadline_ns, shared->now_ns));
    }
    return error;
}

STAND_IN int nanosleep(const struct timespec *span, struct timespec *rest) {
    const int error = clock_nanosleep(CLOCK_MONOTONIC, 0, span, rest);
    return error == 0 ? 0 : fail_with(error);
}

STAND_IN int usleep(useconds_t microseconds) {
    const struct timespec span = timespec_of(microseconds * NS_PER_US);
    return nanosleep(&span, NULL);
}

STAND_IN unsigned sleep(unsigned seconds) {
    struct timespec span = {.tv_sec = seconds};
    return nanosleep(&span, &span) == 0 ? 0 : (unsigned)span.tv_sec;
}
