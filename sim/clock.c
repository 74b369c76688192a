#include "sim/clock.h"

#include "model/scan.h"

enum { MILLION = 1000000 };

tick_clock_t clock_make(uint32_t t_scan_ns, int32_t ppm) {
    const uint64_t ns = (uint64_t)t_scan_ns * MILLION;
    const uint64_t ticks = (uint64_t)PWM_TICKS * (uint64_t)(MILLION + ppm);
    // Reduce the fraction, so that the product of its two terms fits in 64 bits for every part.
    const uint64_t divisor = greatest_common_divisor(ns, ticks);
    return (tick_clock_t){.ns = ns / divisor, .ticks = ticks / divisor};
}

uint64_t clock_run(tick_clock_t *clock, uint64_t ns) {
    if (clock->ticks == 0) {
        return 0;
    }
    uint64_t ticks = 0;
    if (ns > UINT32_MAX) {
        ticks = ns / clock->ns * clock->ticks;
        ns %= clock->ns;
    }
    const uint64_t phase = clock->phase + ns * clock->ticks;
    clock->phase = phase % clock->ns;
    return ticks + phase / clock->ns;
}

uint64_t clock_time_for(const tick_clock_t *clock, uint64_t ticks) {
    if (ticks == 0) {
        return 0;
    }
    if (clock->ticks == 0 || ticks == NEVER) {
        return NEVER;
    }
    const uint64_t whole = (ticks - 1) / clock->ticks;
    const uint64_t rest = ((ticks - 1) % clock->ticks + 1) * clock->ns - clock->phase;
    return whole * clock->ns + (rest + clock->ticks - 1) / clock->ticks;
}
