// The most that the chips drew at any moment of a run, also in the middle of a burst. While an
// effect plays, it counts at its brightest.
#ifndef SIM_LIGHT_PEAK_H
#define SIM_LIGHT_PEAK_H

#include "sim/light/headroom.h"
#include "sim/light/load.h"
#include "sim/sim.h"

typedef struct {
    double supply_ma, power_mw, junction_c;
    uint64_t time_ns; // when the supply first peaked
    uint32_t line;
    bool lit; // a chip's: it has been set to drive some output
} peak_t;

// A chip's load as its duties change. The physics runs only when a bound on it passes a peak.
typedef struct {
    load_t bound; // exact, unless some rows are stale
    uint16_t stale_rows;
    uint16_t gain;
    uint8_t picture_count;
    bool has_steps;
    uint8_t duty[MAX_LEDS]; // of its picture, if it has just one
    load_t rows[MAX_ROWS];
    load_step_t steps[COLOUR_COUNT], crossed_step;
    uint64_t crossed[MAX_ROWS]; // as in sneak_paths_t
    uint16_t like_rows;         // whose LEDs are all sound and of one colour
} load_tracker_t;

// The duties that the message under way has changed so far.
typedef struct {
    bool any;
    uint8_t chip, page, first_reg, last_reg;
} changed_duties_t;

// A plain value that starts zeroed.
typedef struct {
    peak_t chips[MAX_CHIPS];
    peak_t board; // only its supply
    bool started;
    changed_duties_t changed;
    sag_memo_t sags;
    load_tracker_t trackers[MAX_CHIPS];
} peaks_t;

void peaks_follow_event(peaks_t *peaks, const sim_t *sim, const event_t *event,
                        const effect_t *effect);

// Call it for every event, from a listener. Most are duties that only lengthen the burst under way.
static inline void peaks_observe(peaks_t *peaks, const sim_t *sim, const event_t *event,
                                 const effect_t *effect) {
    if (effect->access.role == ROLE_PWM && event->kind == EVENT_WRITE && peaks->changed.any) {
        peaks->changed.last_reg = effect->access.reg;
    } else {
        peaks_follow_event(peaks, sim, event, effect);
    }
}

// Takes in one chip as it is now. It is needed at the end of a run, and after anything but an event
// has changed the chip.
void peaks_sample(peaks_t *peaks, const sim_t *sim, size_t chip, uint32_t line);

#endif
