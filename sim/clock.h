// Converts between nanoseconds and a chip's ticks. The tick period is kept as an exact fraction, so
// no rounding error builds up.
#ifndef SIM_CLOCK_H
#define SIM_CLOCK_H

#include <stdint.h>

typedef struct {
    // `ticks` ticks take `ns` nanoseconds. If `ticks` is 0, the clock is stopped.
    uint64_t ns, ticks;
    // The part of the next tick that has already passed is `phase` / `ns`, which is less than 1.
    uint64_t phase;
} tick_clock_t;

// Makes a chip's clock. Nominally PWM_TICKS ticks take `t_scan_ns`, the time for which one row is
// driven. The clock runs faster than that by `ppm` parts per million.
tick_clock_t clock_make(uint32_t t_scan_ns, int32_t ppm);

// Advances the clock by a time. Returns the number of ticks that were completed in that time.
uint64_t clock_run(tick_clock_t *clock, uint64_t ns);

// Returns the time until `ticks` more ticks are complete, rounded up to a nanosecond. Returns NEVER
// if the clock is stopped or `ticks` is NEVER.
uint64_t clock_time_for(const tick_clock_t *clock, uint64_t ticks);

#endif
