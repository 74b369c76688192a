// Finds the highest supply current and power that the chips reach at any moment of a run, even in
// the middle of a burst. An effect, such as a breath, counts at its brightest.
//
// Recomputing the load after every byte would be too slow. Instead, each chip has a tracker that
// holds an upper bound on its load. A changed duty moves that bound by a precomputed amount per
// tick (see bounds.h), and marks its row as stale. Only when the bound exceeds the peak so far are
// the stale rows recomputed exactly. Any other change that affects the light, such as a new global
// current, recomputes the whole chip.
#ifndef SIM_LIGHT_PEAK_H
#define SIM_LIGHT_PEAK_H

#include "sim/light/headroom.h"
#include "sim/light/load.h"
#include "sim/sim.h"

typedef struct {
    double supply_ma, power_mw, junction_c;
    uint64_t time_ns; // The time at which the supply current first reached its peak.
    uint32_t line;
    // True once the chip has been set to drive any output. Unused in the peak of the whole board.
    bool lit;
} peak_t;

// Tracks an upper bound on one chip's supply current and power as its duties change.
typedef struct {
    // The upper bound. It is exact if `stale_rows` is 0, which means that no row has changed since
    // it was last computed.
    load_t bound;
    uint16_t stale_rows;
    uint16_t gain;
    uint8_t picture_count;
    bool has_steps;
    // The duties of the chip's picture. They are used only if it has a single picture.
    uint8_t duty[MAX_LEDS];
    load_t rows[MAX_ROWS];
    load_step_t steps[COLOUR_COUNT], loose_step;
    // For each row, the columns in which a fault diverts current from the LED. See sneak_paths_t.
    uint64_t sneak_columns[MAX_ROWS];
    uint16_t
        uniform_rows; // One bit per row, set if the row's LEDs are all healthy and of one colour.
} load_tracker_t;

// The range of PWM registers that the current message has written, from its first changed duty on.
typedef struct {
    bool any;
    uint8_t chip, page, first_reg, last_reg;
} changed_duties_t;

// The peaks of a whole run. Initialise it to zeros. It contains no pointers, so it can be copied.
typedef struct {
    peak_t chips[MAX_CHIPS];
    // The peak of the chips' total supply current. Its power and temperature are not used.
    peak_t board;
    bool started;
    changed_duties_t changed;
    droop_cache_t droop_cache;
    load_tracker_t trackers[MAX_CHIPS];
} peaks_t;

void peaks_follow_event(peaks_t *peaks, const sim_t *sim, const event_t *event,
                        const effect_t *effect);

// Call this from a listener for every event. It is inline because most events are duties, which
// only extend the current burst.
static inline void peaks_observe(peaks_t *peaks, const sim_t *sim, const event_t *event,
                                 const effect_t *effect) {
    if (effect->access.role == ROLE_PWM && event->kind == EVENT_WRITE && peaks->changed.any) {
        peaks->changed.last_reg = effect->access.reg;
    } else {
        peaks_follow_event(peaks, sim, event, effect);
    }
}

// Updates the peaks from one chip's current state. Call it at the end of a run, and after changing
// a chip directly instead of through an event.
void peaks_sample(peaks_t *peaks, const sim_t *sim, size_t chip, uint32_t line);

#endif
