// Turns nanoseconds into a chip's ticks and back, exactly: the tick period is a fraction.
#ifndef SIM_CLOCK_H
#define SIM_CLOCK_H

#include <stdint.h>

typedef struct {
    uint64_t ns, ticks; // so many ticks take so many nanoseconds; 0 ticks: the clock stands still
    uint64_t phase;     // how far the next tick has come, of `ns`
} tick_clock_t;

// PWM_TICKS ticks take t_scan_ns, on an oscillator that is `ppm` fast.
tick_clock_t clock_make(uint32_t t_scan_ns, int32_t ppm);

// Lets time pass. Returns the ticks that were completed.
uint64_t clock_run(tick_clock_t *clock, uint64_t ns);

// The time until that many more ticks are complete, rounded up; NEVER if they never are.
uint64_t clock_time_for(const tick_clock_t *clock, uint64_t ticks);

#endif
