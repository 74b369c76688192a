// The simulator allows one clock period for a STOP or a repeated START. On a real bus, each of
// those takes a whole clock pulse plus a setup time. So their last edges are drawn slightly later
// than their events.
#include "sim/decode/bus_wires.h"

#include <string.h>

static void step(bus_drawing_t *bus, uint64_t time_ns, bool scl, bool sda) {
    bus->last_ns = time_ns > bus->last_ns ? time_ns : bus->last_ns;
    bus->steps[bus->count++] = (bus_step_t){bus->last_ns, scl, sda};
    bus->sda = sda;
}

// Draws one clock pulse. SCL is low for 0.52 of the period, which satisfies the timing of both I2C
// Fast-mode and Fast-mode Plus.
static void clock_bit(bus_drawing_t *bus, uint64_t rise_ns, uint64_t period_ns, bool sda) {
    step(bus, rise_ns - period_ns * 13 / 25, false, bus->sda);
    step(bus, rise_ns - period_ns / 4, false, sda);
    step(bus, rise_ns, true, sda);
}

static uint64_t setup_ns(uint64_t period_ns) {
    return period_ns * 13 / 50;
}

static void clock_byte(bus_drawing_t *bus, const event_t *event, const effect_t *effect) {
    const byte_event_t *byte = &event->byte;
    const uint64_t period_ns = bus->period_ns;
    const uint64_t ninth_ns = event->time_ns + bus->lag_ns;
    const uint8_t value =
        event->kind == EVENT_READ && !byte->captured ? effect->access.value : byte->value;
    for (unsigned left = 8; left > 0; left--) {
        clock_bit(bus, ninth_ns - left * period_ns, period_ns, (value >> (left - 1)) & 1);
    }
    if (byte->ack != ACK_CUT_OFF) {
        clock_bit(bus, ninth_ns, period_ns,
                  byte->ack == ACK_UNRECORDED ? !effect->ack : byte->ack == ACK_REFUSED);
    }
}

static void draw_stop(bus_drawing_t *bus, uint64_t from_ns, uint64_t stop_ns) {
    const uint64_t period_ns = min_u64(bus->period_ns, stop_ns - from_ns);
    const uint64_t rise_ns = from_ns + bus->lag_ns + period_ns;
    clock_bit(bus, rise_ns, period_ns, false);
    step(bus, rise_ns + setup_ns(period_ns) > stop_ns ? rise_ns + setup_ns(period_ns) : stop_ns,
         true, true);
    bus->in_transfer = false;
}

// Draws a repeated START. Its setup time, its hold time and the next low time of SCL add up to 1.04
// periods, where the simulator allowed 1. So the rest of the transfer is drawn 0.04 periods later.
static void draw_repeated_start(bus_drawing_t *bus, uint64_t from_ns) {
    const uint64_t period_ns = bus->period_ns;
    const uint64_t rise_ns = from_ns + bus->lag_ns + period_ns;
    clock_bit(bus, rise_ns, period_ns, true);
    step(bus, rise_ns + setup_ns(period_ns), true, false);
    bus->lag_ns = min_u64(bus->lag_ns + period_ns / 25, period_ns / 5);
}

void bus_draw(bus_drawing_t *bus, uint64_t from_ns, const event_t *event, const effect_t *effect) {
    const bool starts = event->kind == EVENT_ADDRESS && !event->byte.repeated;
    if (starts) {
        bus->in_transfer = event->byte.start_ns >= from_ns;
        bus->lag_ns = 0;
        from_ns = event->byte.start_ns;
    }
    if (!bus->in_transfer || !is_bus_event(event->kind)) {
        return;
    }
    if (event->kind == EVENT_STOP) {
        draw_stop(bus, from_ns, event->time_ns);
        return;
    }
    bus->period_ns = (event->time_ns - from_ns) / (event->kind == EVENT_ADDRESS ? 10 : 9);
    if (starts) {
        step(bus, from_ns + bus->period_ns, true, false);
    } else if (event->kind == EVENT_ADDRESS) {
        draw_repeated_start(bus, from_ns);
    }
    clock_byte(bus, event, effect);
}

void bus_drop_steps(bus_drawing_t *bus, size_t count) {
    bus->count -= count;
    memmove(bus->steps, bus->steps + count, bus->count * sizeof bus->steps[0]);
}
