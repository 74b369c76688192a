#include "frontends/cli/waves/bus.h"

static void step(bus_drawing_t *bus, uint64_t time_ns, bool scl, bool sda) {
    bus->steps[bus->count++] = (bus_step_t){time_ns, scl, sda};
    bus->sda = sda;
}

static void clock_bit(bus_drawing_t *bus, uint64_t rise_ns, uint64_t period_ns, bool sda) {
    step(bus, rise_ns - period_ns * 9 / 16, false, bus->sda);
    step(bus, rise_ns - period_ns / 4, false, sda);
    step(bus, rise_ns, true, sda);
}

static void clock_byte(bus_drawing_t *bus, uint64_t period_ns, const event_t *event,
                       const effect_t *effect) {
    const byte_event_t *byte = &event->byte;
    const uint8_t value =
        event->kind == EVENT_READ && !byte->captured ? effect->access.value : byte->value;
    for (unsigned left = 8; left > 0; left--) {
        clock_bit(bus, event->time_ns - left * period_ns, period_ns, (value >> (left - 1)) & 1);
    }
    if (byte->ack != ACK_CUT_OFF) {
        clock_bit(bus, event->time_ns, period_ns,
                  byte->ack == ACK_UNRECORDED ? !effect->ack : byte->ack == ACK_REFUSED);
    }
}

void bus_draw(bus_drawing_t *bus, uint64_t from_ns, const event_t *event, const effect_t *effect) {
    bus->count = 0;
    const bool starts = event->kind == EVENT_ADDRESS && !event->byte.repeated;
    if (starts) {
        bus->in_transfer = event->byte.start_ns >= from_ns;
        from_ns = event->byte.start_ns;
    }
    if (!bus->in_transfer || event->kind > EVENT_STOP) {
        return;
    }
    const uint64_t period_ns = (event->time_ns - from_ns) / (event->kind == EVENT_ADDRESS ? 10 : 9);
    if (event->kind == EVENT_STOP) {
        const uint64_t low_ns = (event->time_ns - from_ns) * 3 / 4;
        clock_bit(bus, from_ns + low_ns, low_ns, false);
        step(bus, event->time_ns, true, true);
        bus->in_transfer = false;
        return;
    }
    if (event->kind == EVENT_ADDRESS) {
        if (!starts) {
            clock_bit(bus, from_ns + period_ns * 3 / 4, period_ns * 3 / 4, true);
        }
        step(bus, from_ns + period_ns, true, false);
    }
    clock_byte(bus, period_ns, event, effect);
}
