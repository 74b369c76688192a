// Assertion macros for the test programs that run under `is31sim run`. Unlike assert, they are not
// removed by NDEBUG.
#ifndef TESTS_FRONTENDS_FIRMWARE_LINUX_PROGRAMS_REQUIRE_H
#define TESTS_FRONTENDS_FIRMWARE_LINUX_PROGRAMS_REQUIRE_H

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static inline void require_at(bool holds, int line, const char *text) {
    if (!holds) {
        fprintf(stderr, "line %d: check failed: %s (errno %d)\n", line, text, errno);
        _exit(1);
    }
}

static inline double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

// Returns true if `seconds` have passed since `start`, to within 1 ms. The margin is needed because
// reading the simulated clock also takes time.
static inline bool has_passed(double start, double seconds) {
    const double error = seconds_now() - start - seconds;
    return error > -0.001 && error < 0.001;
}

#define REQUIRE(condition) require_at((condition), __LINE__, #condition)
#define REQUIRE_ERROR(call, error) REQUIRE((call) == -1 && errno == (error))

#define REQUIRE_AFTER(seconds, condition)                                                          \
    do {                                                                                           \
        const double start_ = seconds_now();                                                       \
        REQUIRE(condition);                                                                        \
        REQUIRE(has_passed(start_, seconds));                                                      \
    } while (0)

#endif
