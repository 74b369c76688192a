// The most that the chips drew over a run. While an effect plays, it counts at its brightest.
#ifndef SIM_LIGHT_PEAK_H
#define SIM_LIGHT_PEAK_H

#include "sim/sim.h"

typedef struct {
    double supply_ma, power_mw, junction_c;
    uint64_t time_ns; // when the supply first peaked
    uint32_t line;
    bool lit; // a chip's: it has been set to drive some output
} peak_t;

// It starts zeroed.
typedef struct {
    uint64_t load[MAX_CHIPS]; // now: the sum of the duties, times the gain
    uint64_t most_load[MAX_CHIPS];
    double ma_a_load[MAX_CHIPS]; // as at the chip's own peak
    peak_t chips[MAX_CHIPS];
    peak_t board; // only its supply
} peaks_t;

// Call it for every event, from a listener.
void peaks_observe(peaks_t *peaks, const sim_t *sim, const event_t *event, const effect_t *effect);

// Takes in one chip as it is now; also needed at the end of a run.
void peaks_sample(peaks_t *peaks, const sim_t *sim, size_t chip, uint32_t line);

#endif
