#include "traces/master.h"

#include "traces/trace_state.h"

static inline event_t *after_bits(master_t *master, unsigned bits, event_kind_t kind) {
    return trace_queue_event(master->trace, kind, bit_clock_run(&master->clock, bits),
                             master->line);
}

byte_event_t *master_start(master_t *master, uint8_t address, bool read) {
    const byte_event_t start = {.start_ns = master->clock.now_ns,
                                .value = (uint8_t)(address << 1 | read),
                                .repeated = master->in_transfer};
    byte_event_t *byte = &after_bits(master, 1 + BYTE_BITS, EVENT_ADDRESS)->byte;
    *byte = start;
    master->in_transfer = true;
    return byte;
}

byte_event_t *master_write(master_t *master, uint8_t value) {
    byte_event_t *byte = &after_bits(master, BYTE_BITS, EVENT_WRITE)->byte;
    byte->value = value;
    return byte;
}

// The loop works on a copy of the clock, so that the compiler divides by its speed only once.
void master_write_all(master_t *master, const uint8_t *bytes, size_t count) {
    bit_clock_t clock = master->clock;
    for (size_t i = 0; i < count; i++) {
        trace_queue_event(master->trace, EVENT_WRITE, bit_clock_run(&clock, BYTE_BITS),
                          master->line)
            ->byte.value = bytes[i];
    }
    master->clock = clock;
}

byte_event_t *master_read(master_t *master, bool is_last) {
    byte_event_t *byte = &after_bits(master, BYTE_BITS, EVENT_READ)->byte;
    byte->ack = is_last ? ACK_REFUSED : ACK_GIVEN;
    return byte;
}

void master_stop(master_t *master) {
    after_bits(master, 1, EVENT_STOP);
    master->in_transfer = false;
}
