// Draws SCL and SDA for bus events, with each byte's ninth clock at the event's own time.
#ifndef FRONTENDS_CLI_WAVES_BUS_H
#define FRONTENDS_CLI_WAVES_BUS_H

#include "sim/sim.h"

enum { MAX_BUS_STEPS = 32 };

typedef struct {
    uint64_t time_ns;
    bool scl, sda;
} bus_step_t;

// The levels that lead up to one event. It starts as an idle bus: {.sda = true}.
typedef struct {
    bool in_transfer, sda;
    size_t count;
    bus_step_t steps[MAX_BUS_STEPS];
} bus_drawing_t;

// Replaces the steps with this event's, all after `from_ns`. A transfer that began before the
// drawing did is left out.
void bus_draw(bus_drawing_t *bus, uint64_t from_ns, const event_t *event, const effect_t *effect);

#endif
