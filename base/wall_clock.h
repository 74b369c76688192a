// Reads the host computer's real clock, and sleeps. It is for whatever must keep pace with the real
// world, such as a window or a real bus. The simulator itself never reads this clock.
#ifndef BASE_WALL_CLOCK_H
#define BASE_WALL_CLOCK_H

#include <time.h>

#include "base/time_units.h"

static inline uint64_t ns_of(struct timespec time) {
    return (uint64_t)time.tv_sec * NS_PER_S + (uint64_t)time.tv_nsec;
}

static inline struct timespec timespec_of(uint64_t ns) {
    return (struct timespec){.tv_sec = (time_t)(ns / NS_PER_S), .tv_nsec = (long)(ns % NS_PER_S)};
}

static inline uint64_t wall_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return ns_of(now);
}

static inline void wall_sleep_until(uint64_t time_ns) {
    const uint64_t now_ns = wall_ns();
    if (now_ns < time_ns) {
        const struct timespec rest = timespec_of(time_ns - now_ns);
        nanosleep(&rest, NULL);
    }
}

#endif
