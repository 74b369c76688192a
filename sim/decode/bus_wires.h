// Reconstructs the levels of SCL and SDA from bus events, for `waves` and the window. Each byte is
// placed so that its ninth clock falls at the time of its event. A *step* is one change of the two
// wires.
#ifndef SIM_DECODE_BUS_WIRES_H
#define SIM_DECODE_BUS_WIRES_H

#include "sim/sim.h"

enum { MAX_LATE_STEPS = 8, MAX_BUS_STEPS = 32 + MAX_LATE_STEPS };

typedef struct {
    uint64_t time_ns;
    bool scl, sda;
} bus_step_t;

// The steps that have been drawn but not yet written. Initialise it to an idle bus, with {.sda =
// true}.
typedef struct {
    bool in_transfer, sda;
    // The clock period of the last byte, and how much later than its event that byte was drawn.
    uint64_t period_ns, lag_ns;
    uint64_t last_ns; // The time of the last step.
    size_t count;
    bus_step_t steps[MAX_BUS_STEPS];
} bus_drawing_t;

// Appends the steps for one event, all of which come after `from_ns`. A transfer that was already
// in progress when drawing began is skipped. The caller must first remove all but MAX_LATE_STEPS of
// the earlier steps.
void bus_draw(bus_drawing_t *bus, uint64_t from_ns, const event_t *event, const effect_t *effect);

// Removes the first `count` steps.
void bus_drop_steps(bus_drawing_t *bus, size_t count);

#endif
