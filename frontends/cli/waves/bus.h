// Draws SCL and SDA for bus events, with each byte's ninth clock at the event's own time.
#ifndef FRONTENDS_CLI_WAVES_BUS_H
#define FRONTENDS_CLI_WAVES_BUS_H

#include "sim/sim.h"

enum { MAX_LATE_STEPS = 8, MAX_BUS_STEPS = 32 + MAX_LATE_STEPS };

typedef struct {
    uint64_t time_ns;
    bool scl, sda;
} bus_step_t;

// The levels that are yet to be written. It starts as an idle bus: {.sda = true}.
typedef struct {
    bool in_transfer, sda;
    uint64_t period_ns, lag_ns; // of the last byte: its clock, and how late it was drawn
    uint64_t last_ns;           // of the last step
    size_t count;
    bus_step_t steps[MAX_BUS_STEPS];
} bus_drawing_t;

// Adds this event's steps, all after `from_ns`. A transfer that began before the drawing did is
// left out. At most MAX_LATE_STEPS may be left from before.
void bus_draw(bus_drawing_t *bus, uint64_t from_ns, const event_t *event, const effect_t *effect);

// Removes the first so many steps.
void bus_drop_steps(bus_drawing_t *bus, size_t count);

#endif
