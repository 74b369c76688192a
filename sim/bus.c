#include "sim/bus.h"

static effect_t clock_out(bus_t *bus, sim_t *sim, event_kind_t kind, unsigned bits,
                          byte_event_t byte) {
    const event_t event = {bit_clock_run(&bus->clock, bits), bus->transfers, kind, .byte = byte};
    return sim_apply(sim, &event);
}

static bool put_byte(bus_t *bus, sim_t *sim, event_kind_t kind, unsigned bits, byte_event_t byte) {
    if (bus->until_fault > 0) {
        bus->until_fault--;
    } else if (bus->faults > 0) {
        bus->faults--;
        byte.ack = ACK_REFUSED;
    }
    return clock_out(bus, sim, kind, bits, byte).ack && byte.ack != ACK_REFUSED;
}

static bus_result_t exchange(bus_t *bus, sim_t *sim, const bus_message_t *message) {
    const byte_event_t start = {.start_ns = sim->now_ns,
                                .value = (uint8_t)(message->address << 1 | message->read),
                                .repeated = bus->in_transfer};
    if (!put_byte(bus, sim, EVENT_ADDRESS, 1 + BYTE_BITS, start)) {
        return BUS_ADDRESS_REFUSED;
    }
    for (size_t i = 0; i < message->length; i++) {
        if (message->read) {
            const byte_event_t answer = {.ack = i + 1 < message->length ? ACK_GIVEN : ACK_REFUSED};
            message->in[i] = clock_out(bus, sim, EVENT_READ, BYTE_BITS, answer).access.value;
        } else if (!put_byte(bus, sim, EVENT_WRITE, BYTE_BITS,
                             (byte_event_t){.value = message->out[i]})) {
            return BUS_DATA_REFUSED;
        }
    }
    return BUS_DONE;
}

bus_result_t bus_send(bus_t *bus, sim_t *sim, const bus_message_t *message, bool stop) {
    bus->clock.now_ns = sim->now_ns;
    bus->transfers += !bus->in_transfer;
    const bus_result_t result = exchange(bus, sim, message);
    bus->in_transfer = result == BUS_DONE && !stop;
    if (!bus->in_transfer) {
        clock_out(bus, sim, EVENT_STOP, 1, (byte_event_t){0});
    }
    return result;
}
