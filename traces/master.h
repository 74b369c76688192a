// A simulated I2C master, for inputs that list transfers without their times, such as traces and
// scripts. It emits the events of each transfer, and works out their times from the bus speed.
#ifndef TRACES_MASTER_H
#define TRACES_MASTER_H

#include "traces/format.h"

typedef struct {
    trace_t *trace;
    uint32_t line; // The line of the input that the next events come from.
    bit_clock_t clock;
    bool in_transfer;
} master_t;

// These three each emit one byte, and return its event so that the caller can add what a capture
// recorded, such as the acknowledge.
byte_event_t *master_start(master_t *master, uint8_t address, bool read);
byte_event_t *master_write(master_t *master, uint8_t value);
byte_event_t *master_read(master_t *master, bool is_last);
void master_stop(master_t *master);

// Does what master_write does for each of the bytes, but faster.
void master_write_all(master_t *master, const uint8_t *bytes, size_t count);

#endif
